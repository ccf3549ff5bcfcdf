using System.Text;
using HpMlmc.Reporting.Content;
using HpMlmc.Reporting.Drawing;

namespace HpMlmc.Reporting.Output;

/// <summary>Writes a page as one HTML file.</summary>
internal static class HtmlFile
{
    public static void Write(Page page, string path)
    {
        // The page is drawn before the file is opened, so that a failure leaves the old report.
        string html = $"""
            <!DOCTYPE html>
            <html lang='en'>
            <head>
            <meta charset='utf-8'>
            <meta http-equiv='Content-Security-Policy'
              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <meta name='viewport' content='width=device-width, initial-scale=1'>
            <link rel='icon' href='data:,'>
            <title>{Html.Escape(page.Title)}</title>
            <style>
            {StyleSheet()}</style>
            </head>
            <body>
            <header>{Html.Element("h1", page.Title)}{Html.Element("p", page.Description)}{Html.Element(
                "p",
                page.Facts,
                "quiet"
            )}</header>
            <main>
            {string.Join('\n', page.Sections.Select(Of))}
            </main>
            </body>
            </html>

            """;
        using var file = TextFile.Create(path, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        file.Write(html);
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlFile).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Of(Section section) =>
        $"<section>{Html.Element("h2", section.Heading)}\n{string.Join('\n', section.Blocks.Select(Of))}\n</section>";

    private static string Of(Block block) =>
        block switch
        {
            Note note => Html.Element("p", note.Text, "quiet"),
            Banner banner =>
                $"<p class='banner {banner.Tone.ToString().ToLowerInvariant()}'>{Html.Element("strong", banner.Lead)} "
                    + $"{Html.Escape(banner.Text)}</p>",
            Answer answer => $"<dl class='answer'>{string.Concat(answer.Tiles.Select(Of))}</dl>",
            Headline headline => $"<dl class='answer headline'>{string.Concat(headline.Tiles.Select(Of))}</dl>",
            Table table => Of(table),
            StatisticTable table => Of(table.Text),
            NumberTable table => Of(table.Text),
            Bars bars => Of(bars, BarDrawing.Draw(bars)),
            Chart chart => Of(chart, ChartDrawing.Draw(chart)),
            Map map => Of(map, MapDrawing.Draw(map)),
            _ => throw new NotSupportedException($"A {block.GetType().Name} has no HTML form."),
        };

    private static string Of(Tile tile) =>
        "<div>"
        + $"{Html.Element("dt", tile.Label)}{Html.Element("dd", tile.Value)}"
        + $"{Html.Element("dd", tile.Detail, "quiet")}</div>";

    private static string Of(Table table)
    {
        string Cell(string tag, string text, int column) =>
            $"<{tag}{(table.TextColumns.Contains(column) ? " class='words'" : "")}>{Html.Escape(text)}</{tag}>";

        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => Cell(tag, cell, column)))}</tr>";

        string width = table.Width == FigureWidth.Full ? "" : $" {table.Width.ToString().ToLowerInvariant()}";
        return $"<div class='table{width}'><table>{Html.Element("caption", table.Caption, "quiet")}<thead>"
            + $"{Row("th", table.Header)}</thead><tbody>"
            + $"{string.Join('\n', table.Rows.Select(row => Row("td", row)))}</tbody></table></div>";
    }

    private static string Of(Figure figure, Picture picture)
    {
        string keys = string.Concat(picture.Keys.Select(key => $"<li>{key.Svg}{Html.Escape(key.Name)}</li>"));
        string caption = picture.Svg is null ? "" : $"{figure.Caption} {picture.Remark}".Trim();
        return $"<figure class='{figure.Width.ToString().ToLowerInvariant()}'>{Html.Element("h3", figure.Title)}"
            + (
                picture.Svg
                ?? Html.Element("p", picture.Remark ?? "There are too few samples or levels to draw this.", "empty")
            )
            + (keys == "" ? "" : $"<ul class='keys'>{keys}</ul>")
            + $"{Html.Element("figcaption", caption, "quiet")}</figure>";
    }
}
