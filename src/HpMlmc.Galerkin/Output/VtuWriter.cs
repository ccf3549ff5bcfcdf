using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using static System.FormattableString;

namespace HpMlmc.Galerkin;

/// <summary>
/// Writes fields as a VTK unstructured grid. Each element becomes a patch of plain quadrilaterals, which every reader
/// knows, with points of its own, so that jumps between elements stay visible.
/// </summary>
internal sealed class VtuWriter
{
    private const byte VtkQuad = 9;

    private readonly XmlWriter _xml;
    private readonly Mesh _mesh;
    private readonly double[] _samples;

    private VtuWriter(XmlWriter xml, Mesh mesh, int degree)
    {
        (_xml, _mesh) = (xml, mesh);
        _samples = LagrangeBasis.Equispaced(Math.Max(degree, mesh.GeometryOrder)).Nodes.ToArray();
    }

    private int PointsPerElement => _samples.Length * _samples.Length;

    private int CellsPerSide => _samples.Length - 1;

    private int CellsPerElement => CellsPerSide * CellsPerSide;

    /// <summary>Replaces the file only once the new one is complete.</summary>
    public static void Write(string path, Mesh mesh, int degree, IEnumerable<VtuField> fields, double? time = null) =>
        WholeFile.Write(path, stream => Write(stream, mesh, degree, fields, time));

    public static void Write(Stream stream, Mesh mesh, int degree, IEnumerable<VtuField> fields, double? time = null)
    {
        VtuField[] all = [.. fields];
        Validate(all);
        using var xml = XmlWriter.Create(
            stream,
            new()
            {
                Indent = true,
                NewLineChars = "\n",
                Encoding = new UTF8Encoding(false),
            }
        );
        new VtuWriter(xml, mesh, degree).WriteFile(all, time);
    }

    private static void Validate(VtuField[] fields)
    {
        HashSet<string> names = [];
        foreach (var (name, _) in fields)
        {
            if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl) || !names.Add(name))
            {
                throw new ArgumentException(
                    $"The field name '{name}' is empty, used twice or holds a control character."
                );
            }
        }
    }

    private void WriteFile(VtuField[] fields, double? time)
    {
        string byteOrder = BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian";
        Open(
            "VTKFile",
            ("type", "UnstructuredGrid"),
            ("version", "1.0"),
            ("byte_order", byteOrder),
            ("header_type", "UInt64")
        );
        Open("UnstructuredGrid");
        if (time is { } value)
        {
            Open("FieldData");
            Open("DataArray", ("type", "Float64"), ("Name", "TimeValue"), ("NumberOfTuples", 1), ("format", "ascii"));
            _xml.WriteValue(value);
            _xml.WriteEndElement();
            _xml.WriteEndElement();
        }

        long elements = _mesh.ElementCount;
        Open("Piece", ("NumberOfPoints", elements * PointsPerElement), ("NumberOfCells", elements * CellsPerElement));
        WritePoints();
        WriteCells();
        Open("PointData");
        foreach (var field in fields)
        {
            WriteField(field);
        }

        _xml.WriteEndDocument();
    }

    private void WritePoints()
    {
        Open("Points");
        WriteArray("Points", "Float64", 3, PointsPerElement, (element, point, component) =>
        {
            var place = _mesh.Map(element, _samples[point % _samples.Length], _samples[point / _samples.Length]);
            return component switch
            {
                0 => place.X1,
                1 => place.X2,
                _ => 0,
            };
        });
        _xml.WriteEndElement();
    }

    private void WriteCells()
    {
        int[] corners = [0, 1, _samples.Length + 1, _samples.Length];
        Open("Cells");
        WriteArray("connectivity", "Int64", 1, 4 * CellsPerElement, (element, index, _) =>
            (long)element * PointsPerElement + index / 4 + index / 4 / CellsPerSide + corners[index % 4]
        );
        WriteArray("offsets", "Int64", 1, CellsPerElement, (element, cell, _) =>
            4 * ((long)element * CellsPerElement + cell + 1)
        );
        WriteArray("types", "UInt8", 1, CellsPerElement, (_, _, _) => VtkQuad);
        _xml.WriteEndElement();
    }

    private void WriteField(VtuField field)
    {
        // ParaView takes only arrays of three components for vectors.
        int components = field.Components.Length == 2 ? 3 : field.Components.Length;
        WriteArray(field.Name, "Float64", components, PointsPerElement, (element, point, component) =>
            component < field.Components.Length
                ? field.Components[component](
                    new(element, _samples[point % _samples.Length], _samples[point / _samples.Length])
                )
                : 0
        );
    }

    // One base64 stream: the number of bytes, then the values.
    private void WriteArray<T>(
        string name,
        string type,
        int components,
        int tuplesPerElement,
        Func<int, int, int, T> value
    )
        where T : unmanaged
    {
        Open("DataArray", ("type", type), ("Name", name), ("format", "binary"));
        if (components > 1)
        {
            _xml.WriteAttributeString("NumberOfComponents", XmlConvert.ToString(components));
        }

        byte[] bytes = new byte[tuplesPerElement * components * Marshal.SizeOf<T>()];
        _xml.WriteBase64(BitConverter.GetBytes((ulong)bytes.Length * (ulong)_mesh.ElementCount), 0, sizeof(ulong));
        var values = MemoryMarshal.Cast<byte, T>(bytes.AsSpan());
        for (int element = 0; element < _mesh.ElementCount; element++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = value(element, i / components, i % components);
            }

            _xml.WriteBase64(bytes, 0, bytes.Length);
        }

        _xml.WriteEndElement();
    }

    private void Open(string element, params ReadOnlySpan<(string Name, object Value)> attributes)
    {
        _xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            _xml.WriteAttributeString(name, Invariant($"{value}"));
        }
    }
}
