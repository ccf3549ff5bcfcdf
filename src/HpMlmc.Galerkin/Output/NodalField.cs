namespace HpMlmc.Galerkin;

/// <summary>A named scalar or vector. Each component holds the values at the Gauss nodes, element by element, first index fastest.</summary>
internal sealed record NodalField(string Name, params double[][] Components);
