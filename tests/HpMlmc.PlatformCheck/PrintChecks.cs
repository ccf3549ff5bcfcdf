namespace HpMlmc.PlatformCheck;

internal static class PrintChecks
{
    /// <summary>Prints what has symbols in it. The script that runs this looks at the bytes that arrive.</summary>
    public static async Task PrintsAResultAsync(string folder)
    {
        var result = await Decay.EstimateAsync(Decay.Options with { Tolerance = 5e-3 });
        Console.WriteLine(result);
        Console.WriteLine(result.Quantities[0]);

        var unfinished = await Decay.EstimateAsync(
            Decay.Options with
            {
                Statistics = [Statistic.SobolIndices(1e-6)],
                MaxWork = 1e4,
            }
        );
        Console.WriteLine(unfinished);
        Console.WriteLine(unfinished.Message);
        Console.WriteLine(string.Join('\n', unfinished.Warnings));
    }
}
