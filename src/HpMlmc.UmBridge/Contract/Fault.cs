namespace HpMlmc.UmBridge;

/// <summary>How a request failed, which decides whether its sample may be blamed.</summary>
internal enum Fault
{
    /// <summary>The server dealt with the request, and gave an error or something unusable.</summary>
    BadAnswer,

    /// <summary>The request never reached the model, since the server is down, busy or starting.</summary>
    Declined,

    /// <summary>The server broke off. It may have been stopped, or the input may have crashed it.</summary>
    Lost,

    /// <summary>
    /// A load balancer lost the job that it had started for the request. The job may have been preempted, or the input
    /// may have crashed it. The balancer itself is there.
    /// </summary>
    JobLost,

    /// <summary>No answer came in time. The server may be frozen or busy, or the input may hang it.</summary>
    TimedOut,

    /// <summary>The server does not accept the credentials, which waiting does not mend.</summary>
    Denied,
}
