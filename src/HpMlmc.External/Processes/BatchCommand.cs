using System.Buffers;
using System.Diagnostics;

namespace HpMlmc.External.Processes;

/// <summary>Starts a .bat or .cmd file so that its arguments stay text.</summary>
/// <remarks>
/// Windows gives such a file's whole command line to cmd.exe, which knows nothing of the quoting that other programs
/// use. Inside double quotes it leaves all alone but a few characters, and those are refused.
/// </remarks>
internal static class BatchCommand
{
    private const int MostCharacters = 8191;

    // The exclamation mark is expanded by any script that turns on delayed expansion.
    private const string NeverText = "\"%!\r\n\0";
    private const string Operators = "&|<>^()";

    private static readonly SearchValues<char> Unquoted = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-._:/\\"
    );

    /// <summary>Rewrites the command if it starts a batch file.</summary>
    /// <param name="start">The command, with its arguments as a list.</param>
    /// <param name="program">The solver's path, which is among the arguments if a launcher starts it.</param>
    /// <exception cref="IOException">The command cannot be passed on as it is.</exception>
    public static void Adapt(ProcessStartInfo start, string program)
    {
        if (IsBatch(program))
        {
            // A launcher quotes by rules of its own, so nothing may depend on the quotes.
            foreach (string argument in start.ArgumentList.SkipWhile(part => part != program).Skip(1))
            {
                Refuse(argument, NeverText + Operators, program);
            }
        }

        if (!IsBatch(start.FileName))
        {
            return;
        }

        string script = start.FileName;
        if (start.WorkingDirectory.StartsWith(@"\\", StringComparison.Ordinal))
        {
            throw new IOException(
                $"cmd.exe cannot work in the network folder '{start.WorkingDirectory}'. Set a WorkDirectory that has "
                    + "a drive letter."
            );
        }

        Refuse(script, "%", script);
        string command = string.Join(' ', [$"\"{script}\"", .. start.ArgumentList.Select(part => Quote(part, script))]);
        start.ArgumentList.Clear();
        start.FileName = Path.Combine(Environment.SystemDirectory, "cmd.exe");

        // No AutoRun commands, no delayed expansion, and only the outer quotes are taken off.
        start.Arguments = $"/d /e:on /v:off /s /c \"{command}\"";
        if ($"\"{start.FileName}\" {start.Arguments}".Length > MostCharacters)
        {
            throw new IOException(
                $"cmd.exe takes at most {MostCharacters} characters. Give '{script}' its values in a template file."
            );
        }
    }

    // Windows ignores dots and spaces at the end of a name.
    private static bool IsBatch(string path) =>
        Path.GetExtension(path.TrimEnd('.', ' ')).ToUpperInvariant() is ".BAT" or ".CMD";

    private static string Quote(string argument, string script)
    {
        Refuse(argument, NeverText, script);
        if (argument != "" && !argument.AsSpan().ContainsAnyExcept(Unquoted))
        {
            return argument;
        }

        // A program to which the script hands it on would read the backslash and the closing quote as a quote.
        return argument.EndsWith('\\')
            ? throw new IOException(
                $"the argument '{argument}' of the batch file '{script}' needs quotes, and so cannot end in a "
                    + "backslash. Leave that out."
            )
            : $"\"{argument}\"";
    }

    private static void Refuse(string argument, string characters, string script)
    {
        if (argument.AsSpan().IndexOfAny(characters) is >= 0 and int at)
        {
            string what = char.IsControl(argument[at]) ? "a control character" : $"the {argument[at]}";
            throw new IOException(
                $"cmd.exe would act on {what} in '{argument}' as it starts the batch file '{script}'. Pass such "
                    + "text in a template file or an environment variable."
            );
        }
    }
}
