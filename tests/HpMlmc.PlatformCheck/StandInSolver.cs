using System.Diagnostics;

namespace HpMlmc.PlatformCheck;

/// <summary>What the batch files call, since Windows has few commands of its own.</summary>
internal static class StandInSolver
{
    public static string Command => $"\"{Environment.ProcessPath}\" solver";

    public static void Run(string[] request)
    {
        switch (request)
        {
            case ["echo", .. var arguments]:
                File.WriteAllLines("arguments", arguments);
                break;
            case ["orphan", var idFile]:
                File.WriteAllText(idFile, $"{Process.Start(Environment.ProcessPath, ["solver", "sleep"]).Id}");
                break;
            case ["sleep"]:
                Thread.Sleep(TimeSpan.FromMinutes(10));
                break;
            default:
                throw new ArgumentException($"'{string.Join(' ', request)}' is no request.");
        }
    }
}
