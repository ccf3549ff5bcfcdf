namespace HpMlmc.UmBridge;

/// <summary>A UM-Bridge server could not be reached, does not suit the study, or answered with an error.</summary>
public sealed class UmBridgeException : IOException
{
    internal UmBridgeException(string message, Exception? cause = null, Fault fault = Fault.BadAnswer)
        : base(message, cause) => Fault = fault;

    internal Fault Fault { get; }
}
