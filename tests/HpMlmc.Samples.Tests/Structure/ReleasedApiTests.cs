using System.Reflection;
using System.Runtime.CompilerServices;

namespace HpMlmc.Samples.Tests;

/// <summary>
/// The build fails if a line of a PublicAPI.Shipped.txt no longer holds. These tests find the breaks that it lets by.
/// </summary>
public class ReleasedApiTests
{
    private const BindingFlags AllMembers =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    [TestCaseSource(typeof(Libraries), nameof(Libraries.WithApi))]
    public void NothingIsListedAsRemoved(string library) =>
        Assert.That(Listed(library, "Unshipped"), Has.None.StartsWith("*REMOVED*"));

    [Test]
    public void ReleasedTypesDemandNoMoreOfTheirUsers()
    {
        var demands =
            from library in Libraries.WithApi
            let released = Listed(library, "Shipped").Select(line => line.Split('<')[0]).ToHashSet()
            from type in Assembly.Load(library).GetExportedTypes()
            where released.Contains(type.FullName.Split('`')[0].Replace('+', '.'))
            from member in Demands(type)
            select $"{type.Name}.{member.Name}";
        Assert.That(
            demands,
            Is.EquivalentTo(File.ReadAllLines(Repository.PathOf("src/PublicAPI.Demands.txt"))),
            "A released interface may only gain members with a default, and a released type no required member."
        );
    }

    private static string[] Listed(string library, string list) =>
        File.ReadAllLines(Repository.PathOf($"src/{library}/PublicAPI.{list}.txt"));

    // What a user must set to make an object of the type, or must write to implement it.
    private static IEnumerable<MemberInfo> Demands(Type type)
    {
        bool isOpen = type.IsInterface || type.GetConstructors(AllMembers).Any(made => made.IsPublic || made.IsFamily);
        return (type.IsInterface ? type.GetInterfaces() : [])
            .Append(type)
            .SelectMany(owner => owner.GetMembers(AllMembers))
            .Where(member =>
                member is MethodInfo method
                    ? method.IsAbstract && isOpen
                    : member.IsDefined(typeof(RequiredMemberAttribute))
            );
    }
}
