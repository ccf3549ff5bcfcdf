using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Layout;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>
/// A mesh as batches of elements and faces, wired to each other. A stage is: the traces outside the boundaries, the
/// volume terms, the fluxes on the faces, and the update.
/// </summary>
internal sealed unsafe class BatchedMesh
{
    private readonly Mesh _mesh;
    private readonly Arena _arena;
    private readonly (ElementBatch Batch, int Lane)[] _elementPlaces;
    private readonly Dictionary<ElementSide, (FaceBatch Batch, int Lane, bool Reversed)> _facePlaces = [];

    public BatchedMesh(Discretization discretization, Arena arena)
    {
        (_mesh, _arena) = (discretization.Geometry, arena);
        var kinds = discretization.Degrees.Select((degree, element) => (degree, MetricTerms.KindOf(_mesh, element)));
        var groups = ElementGrouping.Group(_mesh, [.. kinds], arena.Width);
        var faceGroups = FaceGrouping.Group(discretization, groups, arena.Width);
        bool[,] isLeft = new bool[_mesh.ElementCount, 4];
        foreach (var face in faceGroups.SelectMany(faces => faces))
        {
            isLeft[face.Element, face.Side] = true;
        }

        Shocks = discretization.CapturesShocks ? new(discretization) : null;
        Elements =
        [
            .. groups.Select(
                (group, index) =>
                    new ElementBatch(discretization, arena, index, group, isLeft)
                    {
                        Viscosity = Shocks is null ? null : new(discretization, arena, group, Shocks),
                    }
            ),
        ];
        _elementPlaces = new (ElementBatch, int)[_mesh.ElementCount];
        foreach (var batch in Elements)
        {
            Array.ForEach(batch.Elements, element =>
                _elementPlaces[element] = (batch, Array.IndexOf(batch.Elements, element))
            );
        }

        Faces = [.. faceGroups.Select(faces => MakeFaces(discretization, faces))];
        Boundaries = [.. Faces.OfType<BoundaryBatch>()];
        Array.ForEach(Elements, Connect);
        Jobs =
        [
            .. Boundaries.Select(batch => batch.OuterJob),
            .. Elements.Select(batch => batch.Volume),
            .. Faces.Select(batch => batch.FluxJob),
            .. Elements.Select(batch => batch.Update),
        ];
        foreach (var (index, job) in Jobs.Index())
        {
            job.Index = index;
        }
    }

    public ElementBatch[] Elements { get; }

    /// <summary>Null without shock capturing.</summary>
    public ShockViscosity? Shocks { get; }

    /// <summary>The inner faces and the boundaries.</summary>
    public FaceBatch[] Faces { get; }

    public BoundaryBatch[] Boundaries { get; }

    public Job[] Jobs { get; }

    public (ElementBatch Batch, int Lane) PlaceOf(int element) => _elementPlaces[element];

    private FaceLink Link(ElementSide side) => _mesh.Link(side.Element, side.Side);

    private LaneSource Trace(int element, int side, bool reversed)
    {
        var (batch, lane) = PlaceOf(element);
        return new((nint)batch.Storage.Side(side).Start, batch.Degree + 1, lane, reversed);
    }

    private LaneSource Trace(FaceLink link) => Trace(link.Element, link.Side, link.Reversed);

    private FaceViscosity MakeViscosity(int degree, ElementSide[] faces, ElementBatch[] touching)
    {
        LaneSource Flux(int element, int side, bool reversed) =>
            new(
                PlaceOf(element).Batch.Viscosity!.Flux(side),
                PlaceOf(element).Batch.Degree + 1,
                PlaceOf(element).Lane,
                reversed
            );

        return new(
            Gather(degree, Conserved.Count, faces.Select(face => Flux(face.Element, face.Side, reversed: false))),
            Gather(
                degree,
                Conserved.Count,
                faces.Select(Link).Select(link => Flux(link.Element, link.Side, link.Reversed))
            ),
            [.. touching.Select(elements => elements.Viscosity!)]
        );
    }

    private Gather Gather(int degree, int components, IEnumerable<LaneSource> lanes) =>
        new(_arena, degree + 1, components, [.. lanes]);

    private FaceBatch MakeFaces(Discretization discretization, ElementSide[] faces)
    {
        ElementBatch[] touching =
        [
            .. faces
                .SelectMany(face => new[] { face.Element, Link(face).Element })
                .Where(e => e >= 0)
                .Select(e => PlaceOf(e).Batch)
                .Distinct(),
        ];
        var (home, degree) = (touching[0].Volume.Home, discretization.FaceDegree(faces[0].Element, faces[0].Side));
        FaceBatch batch;
        if (Link(faces[0]).IsBoundary)
        {
            var boundary = new BoundaryBatch(discretization, _arena, home, faces);
            boundary.OuterJob.AfterPrevious = [.. touching.Select(elements => elements.Update)];
            batch = boundary;
        }
        else
        {
            batch = new(discretization, _arena, home, faces, mesh => MetricTerms.KindOf(mesh, faces))
            {
                Right = Gather(degree, Frame.SideComponents, faces.Select(Link).Select(Trace)),
                Viscosity = Shocks is null ? null : MakeViscosity(degree, faces, touching),
            };
        }

        batch.Left = Gather(
            degree,
            Frame.SideComponents,
            faces.Select(face => Trace(face.Element, face.Side, reversed: false))
        );
        batch.FluxJob.After = [.. touching.Select(elements => elements.Volume)];
        foreach (var (lane, face) in faces.Index())
        {
            if (_facePlaces.TryAdd(face, (batch, lane, false)) && Link(face) is { IsBoundary: false } link)
            {
                _facePlaces.Add(new(link.Element, link.Side), (batch, lane, link.Reversed));
            }
        }

        return batch;
    }

    private void Connect(ElementBatch batch)
    {
        List<ElementSide> all = [];
        for (int side = 0; side < 4; side++)
        {
            var sides = Array.ConvertAll(batch.Elements, element => new ElementSide(element, side));
            int components = Shocks is null ? Primitive.LiftedCount : Primitive.Count;
            batch.Neighbours[side] = Gather(
                batch.Degree,
                components,
                sides.Select(own =>
                    _facePlaces[own] is (BoundaryBatch boundary, var lane, _)
                        ? new(boundary.Outer, boundary.Degree + 1, lane)
                        : Trace(Link(own))
                )
            );
            batch.Fluxes[side] = Gather(
                batch.Degree,
                Conserved.Count,
                sides
                    .Select(own => _facePlaces[own])
                    .Select(face => new LaneSource(
                        (nint)face.Batch.Flux.Start,
                        face.Batch.Degree + 1,
                        face.Lane,
                        face.Reversed
                    ))
            );
            all.AddRange(sides);
        }

        FaceBatch[] faces = [.. all.Select(side => _facePlaces[side].Batch).Distinct()];
        var neighbours = all.Select(Link).Where(link => !link.IsBoundary).Select(link => PlaceOf(link.Element).Batch);
        batch.Volume.AfterPrevious = [.. neighbours.Append(batch).Distinct().Select(elements => elements.Update)];
        batch.Volume.After = [.. faces.OfType<BoundaryBatch>().Select(boundary => boundary.OuterJob)];
        batch.Update.After = [.. faces.Select(face => face.FluxJob)];
    }
}
