namespace HpMlmc.Models;

/// <summary>The units of work that no solver names. A stored estimate holds these words.</summary>
internal static class WorkUnits
{
    /// <summary>The unit of reported work whose solver names none.</summary>
    public const string Unnamed = "units";

    /// <summary>The unit where no work is reported, so that the measured time counts.</summary>
    public const string Seconds = "seconds";
}
