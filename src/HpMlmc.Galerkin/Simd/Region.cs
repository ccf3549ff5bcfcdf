namespace HpMlmc.Galerkin.Simd;

/// <summary>A stretch of memory that never moves.</summary>
internal readonly record struct Region(nint Start, int Bytes);
