namespace HpMlmc.Galerkin;

/// <summary>What differs between the versions of Gmsh's file format.</summary>
internal interface IGmshFormat
{
    /// <summary>Reads the body of the scanner's current section, unless the format has no use for it.</summary>
    bool TryReadSection();

    /// <summary>Reads the head of $Periodic and returns its number of links.</summary>
    int BeginPeriodicLinks();

    /// <summary>Moves past a link's matrix, which is optional; the link's nodes tell the same.</summary>
    void SkipPeriodicTransform();
}
