namespace HpMlmc.PlatformCheck;

internal static class Script
{
    /// <summary>Writes this platform's script, and gives its path without the ending.</summary>
    public static string Write(string folder, string name, string batch, string shell = "", string ending = ".bat")
    {
        string path = Path.Combine(folder, name);
        if (OperatingSystem.IsWindows())
        {
            File.WriteAllText(path + ending, $"@echo off\n{batch}\n".ReplaceLineEndings());
        }
        else
        {
            File.WriteAllText(path, $"#!/bin/sh\n{shell}\n");
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return path;
    }
}
