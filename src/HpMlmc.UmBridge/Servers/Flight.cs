namespace HpMlmc.UmBridge.Servers;

/// <summary>One request to one server, from when it is sent until it ends.</summary>
internal sealed class Flight(int level, TimeSpan sent, bool isTimed)
{
    public int Level => level;

    public TimeSpan Sent => sent;

    /// <summary>Whether it went to an idle server with a head start, so that all its time is work.</summary>
    public bool IsTimed => isTimed;

    /// <summary>Whether it may have waited in the server's queue, for all that the client can tell.</summary>
    public bool MayHaveQueued { get; set; }

    /// <summary>The time that the server is taken to have worked on it, once it has been answered.</summary>
    public TimeSpan Work { get; set; }

    public double[]? Solution { get; set; }

    public UmBridgeException? Failure { get; set; }

    /// <summary>Whether the server dealt with it, for good or ill.</summary>
    public bool WasAnswered => Solution is not null || Failure?.Fault == Fault.BadAnswer;

    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
