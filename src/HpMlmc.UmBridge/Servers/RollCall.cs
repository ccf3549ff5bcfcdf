using HpMlmc.UmBridge.Protocol;

namespace HpMlmc.UmBridge.Servers;

/// <summary>What the servers said on connecting.</summary>
/// <param name="Levels">The sizes on which those that answered agree.</param>
/// <param name="Absences">For each server, why it is away, or null if it answered.</param>
internal sealed record RollCall(LevelShape[] Levels, UmBridgeException?[] Absences)
{
    /// <exception cref="UmBridgeException">No server answered, or one answered and does not suit.</exception>
    public static async Task<RollCall> TakeAsync(
        ModelClient[] clients,
        UmBridgeOptions options,
        CancellationToken cancellation
    )
    {
        string[] configs =
        [
            .. Enumerable.Range(0, options.LevelCount).Select(level => options.Config(level).ToJsonString()),
        ];
        async Task<(LevelShape[]? Levels, UmBridgeException? Absence)> CallAsync(ModelClient client)
        {
            try
            {
                var introduction = client.IntroduceAsync(configs, options.Retries, cancellation);
                return (await introduction.ConfigureAwait(false), null);
            }
            catch (UmBridgeException absence) when (absence.Fault is not (Fault.BadAnswer or Fault.Denied))
            {
                return (null, absence);
            }
        }

        var answers = await Task.WhenAll(clients.Select(CallAsync)).ConfigureAwait(false);
        UmBridgeException?[] absences = [.. answers.Select(answer => answer.Absence)];
        var levels = answers.Select(answer => answer.Levels).FirstOrDefault(found => found is not null)
            ?? throw new UmBridgeException(Explain(absences!), absences[0]!.InnerException);
        foreach ((var client, (var found, _)) in clients.Zip(answers))
        {
            client.CheckSame(found ?? levels, levels);
        }

        return new RollCall(levels, absences);
    }

    /// <summary>Each server's reason as a sentence.</summary>
    public static string Explain(IEnumerable<UmBridgeException> absences) =>
        string.Join(' ', absences.Select(absence => absence.Message.TrimEnd('.') + "."));
}
