namespace HpMlmc.Galerkin;

public sealed partial class Mesh
{
    /// <summary>
    /// Reads a flat Gmsh mesh of format 1, 2 or 4, ASCII or binary, of order 1 to 10 and at most 2 GB. Physical curves
    /// become boundaries or inner curves, and curves that are periodic by a translation are paired. Elements are
    /// numbered in the order of their tags. If there is any triangle, each triangle becomes three quadrilaterals and
    /// each quadrilateral four, on the same curved sides.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file or its mesh is faulty. The message names the cause and the place.
    /// </exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Mesh ReadGmsh(string path, GmshOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        using var stream = File.OpenRead(path);
        return GmshReader.Read(stream, path, options ?? new());
    }

    /// <summary>
    /// Reads the rest of a stream as <see cref="ReadGmsh(string, GmshOptions?)"/> reads a file, and leaves it open.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The data or its mesh is faulty. The message names the cause and the place.
    /// </exception>
    public static Mesh ReadGmshStream(Stream stream, GmshOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return GmshReader.Read(stream, "Gmsh stream", options ?? new());
    }
}
