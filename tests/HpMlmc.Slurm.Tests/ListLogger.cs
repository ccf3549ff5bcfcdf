using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace HpMlmc.Slurm.Tests;

/// <summary>Keeps each entry as "Level: message".</summary>
internal sealed class ListLogger : ILogger
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId id,
        TState state,
        Exception cause,
        Func<TState, Exception, string> formatter
    ) => Lines.Enqueue($"{logLevel}: {formatter(state, cause)}");
}
