using Spectre.Console;
using Spectre.Console.Rendering;

namespace HpMlmc.Samples;

/// <summary>Redraws a bar for each level, under the state of the estimate.</summary>
internal sealed class LiveProgress(LiveDisplayContext display) : IProgress<MlmcProgress>
{
    private const int BarWidth = 30;

    // What is done, and what is left.
    private static readonly string Bar = Symbols.Or("━─", "#-");

    public void Report(MlmcProgress value)
    {
        var levels = new Grid().AddColumns(2).AddColumn(new GridColumn().RightAligned());
        for (int level = 0; level < value.Planned.Count; level++)
        {
            int done = (int)(BarWidth * Math.Min(1, (double)value.Finished[level] / Math.Max(value.Planned[level], 1)));
            levels.AddRow(
                $"level {level}",
                $"[green]{new string(Bar[0], done)}[/][grey]{new string(Bar[1], BarWidth - done)}[/]",
                $"{value.Finished[level]}/{value.Planned[level]}"
            );
        }

        IEnumerable<IRenderable> notes = new[] { ProgressDisplay.Outlook(value), value.Status }
            .OfType<string>()
            .Select(note => new Text(note));
        display.UpdateTarget(
            new Rows([
                new Markup($"[bold]{ProgressDisplay.Stage(value)}[/]  {ProgressDisplay.Clock(value.Elapsed)}"),
                levels,
                .. notes,
            ])
        );
    }
}
