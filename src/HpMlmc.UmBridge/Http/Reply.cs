namespace HpMlmc.UmBridge.Http;

/// <summary>What a server answered.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Body">The text of the body.</param>
/// <param name="Thrown">The message of a C++ model's exception, which that server puts in a header.</param>
internal sealed record Reply(int Status, string Body, string? Thrown);
