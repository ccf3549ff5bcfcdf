namespace HpMlmc.Galerkin;

/// <summary>The derivatives of an element's map: <c>X1Eta</c> is ∂x₁/∂η.</summary>
internal readonly record struct Jacobian(double X1Xi, double X1Eta, double X2Xi, double X2Eta)
{
    public double Determinant => X1Xi * X2Eta - X1Eta * X2Xi;

    /// <summary>
    /// The step in reference coordinates that moves a point by <paramref name="offset"/>, to first order.
    /// </summary>
    public (double Xi, double Eta) Solve(Point offset) =>
        ((X2Eta * offset.X1 - X1Eta * offset.X2) / Determinant, (X1Xi * offset.X2 - X2Xi * offset.X1) / Determinant);
}
