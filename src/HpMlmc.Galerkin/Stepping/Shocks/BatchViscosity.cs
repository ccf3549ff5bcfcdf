using System.Runtime.CompilerServices;
using HpMlmc.Galerkin.Kernels;
using HpMlmc.Galerkin.Physics;
using HpMlmc.Galerkin.Simd;

namespace HpMlmc.Galerkin.Stepping;

/// <summary>The artificial viscosity in one batch of elements. See <see cref="ShockKernels"/>.</summary>
internal sealed unsafe class BatchViscosity
{
    private readonly int _sideVectors;
    private readonly Numbers _data;
    private readonly ShockViscosity _whole;
    private readonly int[] _elements;
    private (Kernel Sense, Kernel AlongXi, Kernel AlongEta) _kernels;

    public BatchViscosity(Discretization discretization, Arena arena, int[] elements, ShockViscosity whole)
    {
        (_whole, _elements, _sideVectors) = (
            whole,
            elements,
            Conserved.Count * (discretization.Layout.Degree(elements[0]) + 1)
        );
        _data = arena.Take(ShockKernels.Fluxes + 4 * _sideVectors);
        for (int i = 0; i < 4 * elements.Length; i++)
        {
            var (side, lane) = Math.DivRem(i, elements.Length);
            _data.From(ShockKernels.IsInner + side)[lane] = discretization.Mesh.Link(elements[lane], side).IsBoundary
                ? 0
                : 1;
        }
    }

    /// <summary>Whether any lane has viscosity in this step. If not, the fluxes on the sides are zero.</summary>
    public bool IsActive { get; private set; }

    public nint Flux(int side) => (nint)_data.From(ShockKernels.Fluxes + side * _sideVectors).Start;

    public void Load(KernelSet kernels, ElementKind kind) =>
        _kernels = (kernels.Sense(kind), kernels.Diffuse(kind, 0), kernels.Diffuse(kind, 1));

    /// <summary>
    /// Reports the roughness of the batch's state. The worker must hold the result of its step limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sense(Worker worker, double stiffness)
    {
        for (int lane = 0; lane < _elements.Length; lane++)
        {
            _whole.Convective[_elements[lane]] = stiffness * worker.Totals[lane];
        }

        _kernels.Sense.Run(worker.Arrays);
        for (int lane = 0; lane < _elements.Length; lane++)
        {
            _whole.SquaredRoughness[_elements[lane]] = worker.Totals[lane];
        }
    }

    /// <summary>Raises that by the jumps to the neighbours, whose traces the frame must hold.</summary>
    public void SenseJumps(Worker worker, KernelSet kernels)
    {
        worker.Arrays[Frame.Data] = _data.Start;
        kernels.SenseJumps.Run(worker.Arrays);
        for (int lane = 0; lane < _elements.Length; lane++)
        {
            ref double roughness = ref _whole.SquaredRoughness[_elements[lane]];
            roughness = Math.Max(roughness, worker.Totals[lane]);
        }
    }

    /// <summary>Takes the viscosity for the next step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare()
    {
        bool wasActive = IsActive;
        IsActive = false;
        foreach (int element in _elements)
        {
            IsActive |= _whole.Greatest(element) > 0;
        }

        for (int i = 0; IsActive && i < 4 * _elements.Length; i++)
        {
            var (lane, corner) = Math.DivRem(i, 4);
            _data.From(ShockKernels.Corners + corner)[lane] = _whole.AtCorner(_elements[lane], corner);
        }

        if (wasActive && !IsActive)
        {
            _data.From(ShockKernels.Fluxes).Fill(4 * _sideVectors, 0);
        }
    }

    /// <summary>Adds the diffusion to the rate. The frame must hold the neighbours' traces.</summary>
    public void Add(void** arrays)
    {
        arrays[Frame.Data] = _data.Start;
        _kernels.AlongXi.Run(arrays);
        _kernels.AlongEta.Run(arrays);
    }
}
