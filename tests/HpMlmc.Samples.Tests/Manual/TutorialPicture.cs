using System.Text;

namespace HpMlmc.Samples.Tests;

/// <summary>Draws the tutorial's picture from the tutorial's own study.</summary>
internal sealed class TutorialPicture
{
    private const int Draws = 10;
    private const string Coarse = "#d9730d";
    private const string Fine = "#1f63a8";
    private const string Grey = "#666";

    private readonly StringBuilder _svg = new();

    public static string Draw(MlmcModel model, MlmcResult result)
    {
        var picture = new TutorialPicture();
        picture.DrawSamples(model);
        picture.DrawWork(result);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="860" height="360" font-family="sans-serif" font-size="13">
            <rect width="860" height="360" fill="white"/>
            {picture._svg}</svg>

            """;
    }

    private void DrawSamples(MlmcModel model)
    {
        static double Height(double degrees) => 320 - 0.8 * degrees;

        Heading(16, "Results scatter, but their differences hardly do");
        foreach (int degrees in (int[])[0, 100, 200, 300])
        {
            Bar(64, Height(degrees), 330, 1, "#ddd");
            Text(58, Height(degrees) + 4, $"{degrees} °C", Grey, "end");
        }

        for (int draw = 0; draw < Draws; draw++)
        {
            var sample = Mlmc.RunSample(model, new() { Level = 1, Index = draw });
            double x = 85 + 32 * draw;
            Dot(x - 5, Height(sample.Coarse[0]), Coarse);
            Dot(x + 5, Height(sample.Fine[0]), Fine);
            Dot(x, Height(sample.Fine[0] - sample.Coarse[0]), "black");
        }

        Text(70, 200, "results on level 0", Coarse);
        Text(70, 218, "results on level 1, for the same inputs", Fine);
        Text(70, 308, "corrections: level 1 minus level 0", "black");
        Text(229, 350, $"{Draws} random draws of the inputs", Grey, "middle");
    }

    private void DrawWork(MlmcResult result)
    {
        Heading(450, "So the costly levels need few samples");
        double plain = result.Quantities[0].Diagnostics.MonteCarloWork.Value;
        double widest = result.Levels.Max(level => level.Samples * level.WorkPerSample);
        Text(580, 62, "samples", Grey, "end");
        Text(596, 62, "work of all these samples", Grey);
        foreach (var level in result.Levels)
        {
            double y = 90 + 30 * level.Level;
            Text(450, y, $"level {level.Level}", "black");
            Text(580, y, $"{level.Samples:N0}", "black", "end");
            Bar(596, y - 14, 240 * level.Samples * level.WorkPerSample / widest, 18, level.Level == 0 ? Coarse : Fine);
        }

        Text(450, 290, "Plain Monte Carlo would solve every sample on the finest", "black");
        Text(450, 308, $"level, and take {plain / result.TotalWork:N0} times the work of all these bars.", "black");
    }

    private void Heading(double x, string text) =>
        _svg.Append($"""<text x="{x}" y="28" font-size="14" font-weight="bold">{text}</text>""").Append('\n');

    private void Text(double x, double y, string text, string colour, string anchor = "start") =>
        _svg.Append($"""<text x="{x:F0}" y="{y:F0}" fill="{colour}" text-anchor="{anchor}">{text}</text>""")
            .Append('\n');

    private void Dot(double x, double y, string colour) =>
        _svg.Append($"""<circle cx="{x:F0}" cy="{y:F1}" r="4" fill="{colour}"/>""").Append('\n');

    private void Bar(double x, double y, double width, double height, string colour) =>
        _svg.Append($"""<rect x="{x}" y="{y:F0}" width="{width:F0}" height="{height}" fill="{colour}"/>""")
            .Append('\n');
}
