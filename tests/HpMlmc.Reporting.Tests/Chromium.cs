using System.ComponentModel;
using System.Diagnostics;

namespace HpMlmc.Reporting.Tests;

/// <summary>Opens a page in a headless browser that can resolve no name.</summary>
internal static class Chromium
{
    /// <summary>Loads the page in a frame, and evaluates a script with its document as <c>page</c>.</summary>
    /// <returns>The script's value as JSON, the page's console messages, and the browser's log of requests.</returns>
    public static async Task<(string Json, string[] Console, string Requests)> InspectAsync(string path, string script)
    {
        using var directory = new ScratchDirectory();
        File.WriteAllText(
            directory["host.html"],
            $"""
            <body><iframe width="1200" height="900" src="{new Uri(path).AbsoluteUri}"
              onload="const page = this.contentDocument;
                document.body.textContent = '@@' + JSON.stringify({script}) + '@@'"></iframe></body>
            """
        );
        string[] arguments =
        [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--allow-file-access-from-files",
            "--enable-logging=stderr",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            $"--user-data-dir={directory["profile"]}",
            $"--log-net-log={directory["net.json"]}",
            "--dump-dom",
            new Uri(directory["host.html"]).AbsoluteUri,
        ];
        try
        {
            using var browser = Process.Start(
                new ProcessStartInfo("chromium", arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            );
            var (dom, log) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
            await browser.WaitForExitAsync();
            return (
                System.Net.WebUtility.HtmlDecode((await dom).Split("@@")[1]),
                [.. (await log).Split('\n').Where(line => line.Contains(":CONSOLE"))],
                File.ReadAllText(directory["net.json"])
            );
        }
        catch (Win32Exception)
        {
            throw OutsideTool.Missing("Chromium (Debian: chromium)");
        }
    }
}
