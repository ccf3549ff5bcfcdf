namespace HpMlmc.Storage;

/// <summary>A file is of a newer format. Unlike a damaged one, it must not be replaced.</summary>
internal sealed class NewerFormatException(string path, int format) : MlmcException(
    $"'{path}' has format {format}, and this version of HpMlmc reads up to format {CheckedFile.Format}. "
    + "Use a newer version.");
