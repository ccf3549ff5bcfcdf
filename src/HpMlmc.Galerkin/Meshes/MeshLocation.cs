namespace HpMlmc.Galerkin;

/// <summary>A point given by an element and its reference coordinates in [-1, 1]².</summary>
internal readonly record struct MeshLocation(int Element, double Xi, double Eta);
