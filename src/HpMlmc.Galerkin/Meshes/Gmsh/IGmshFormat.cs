namespace HpMlmc.Galerkin;

/// <summary>What differs between the versions of Gmsh's file format.</summary>
internal interface IGmshFormat
{
    /// <summary>The size of the 4 × 4 matrix of a periodic link.</summary>
    const int MatrixEntries = 16;

    /// <summary>Reads the body of the scanner's current section, unless the format has no use for it.</summary>
    bool TryReadSection();

    /// <summary>Reads the head of $Periodic and returns its number of links.</summary>
    int BeginPeriodicLinks();

    /// <summary>Reads a link's nodes. Its matrix, which is optional, tells the same and is skipped.</summary>
    List<(long Copy, long Original)> ReadPeriodicNodes();
}
