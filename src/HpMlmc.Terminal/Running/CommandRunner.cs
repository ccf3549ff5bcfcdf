using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace HpMlmc.Samples;

/// <summary>Runs a command line, and turns what a user can get wrong into one line on the error stream.</summary>
public static class CommandRunner
{
    /// <summary>Parses the arguments and runs the command that they name.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public static Task<int> RunAsync(this RootCommand command, string[] args) => RunAsync(command, args, text => text);

    /// <summary>The same, with a function that puts a library's error into the user's terms.</summary>
    internal static async Task<int> RunAsync(Command command, string[] args, Func<string, string> reword)
    {
        // With response files, a path that starts with @ would be read as further flags.
        var flags = command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (flags.Action is ParseErrorAction)
        {
            return Fail(
                flags.UnmatchedTokens is [var token, ..]
                    ? $"'{token}' is no flag or command. See --help."
                    : flags.Errors[0].Message,
                ExitCode.BadFlag
            );
        }

        if (FlagBeforeSubcommand(flags) is { } misplaced)
        {
            return Fail(
                $"{misplaced.Name} does not apply before '{flags.CommandResult.Command.Name}'. See --help.",
                ExitCode.BadFlag
            );
        }

        try
        {
            // The estimator handles signals itself, and may need longer to save than the parser would wait.
            return await flags.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (ArgumentException fault)
        {
            return Fail(reword(fault.Message), ExitCode.BadFlag);
        }
        catch (Exception fault)
            when (fault
                    is MlmcException
                        or IOException
                        or UnauthorizedAccessException
                        or ArithmeticException
                        or OutOfMemoryException
            )
        {
            return Fail(reword(fault.Message), ExitCode.Failed);
        }
    }

    private static Option? FlagBeforeSubcommand(ParseResult flags) =>
        flags.CommandResult == flags.RootCommandResult
            ? null
            : flags
                .RootCommandResult.Children.OfType<OptionResult>()
                .FirstOrDefault(flag => !flag.Implicit && !flag.Option.Recursive)
                ?.Option;

    private static int Fail(string message, int exitCode)
    {
        // An error of the queue quotes a task's log, which must keep its lines.
        Console.Error.WriteLine($"error: {(exitCode == ExitCode.BadFlag ? message.ReplaceLineEndings(" ") : message)}");
        return exitCode;
    }
}
