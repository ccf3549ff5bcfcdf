namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// Reads a Gmsh file of format 2.2 or 4.1, ASCII or binary, of at most 2 GB. It must hold quadrilaterals alone, of order 1 to
    /// 10, in a plane z = constant. Physical curves become boundaries, and curves that are periodic by a translation are paired.
    /// Elements are numbered in the order of their tags.
    /// </summary>
    /// <exception cref="InvalidDataException">The file or its mesh is faulty. The message names the cause and the place.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Mesh ReadGmsh(string path, GmshOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        using var stream = File.OpenRead(path);
        return GmshReader.Read(stream, path, options ?? new());
    }

    /// <summary>Reads the rest of a stream as <see cref="ReadGmsh(string, GmshOptions?)"/> reads a file, and leaves it open.</summary>
    /// <exception cref="InvalidDataException">The data or its mesh is faulty. The message names the cause and the place.</exception>
    public static Mesh ReadGmshStream(Stream stream, GmshOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return GmshReader.Read(stream, "Gmsh stream", options ?? new());
    }
}
