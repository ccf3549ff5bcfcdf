namespace HpMlmc.Galerkin.Tests;

public class BlasiusTests
{
    private static readonly BlasiusLayer Layer = BlasiusLayer.WithThickness(
        0.38,
        at: 0,
        kinematicViscosity: 1.0 / 1500,
        speed: 2
    );

    [Test]
    public void WallShearIsBlasiusConstant() =>
        Assert.That(BlasiusFunction.WallShear, Is.EqualTo(0.332057336215).Within(1e-11));

    // Howarth's table of 1938.
    [TestCase(1, 0.32979)]
    [TestCase(3, 0.84605)]
    [TestCase(5, 0.99155)]
    public void StreamwiseVelocityMatchesTheTable(double eta, double share) =>
        Assert.That(Layer.Velocity(new(0, 0.38 * eta / 5)).V1 / 2, Is.EqualTo(share).Within(2e-5));

    [Test]
    public void NormalVelocityTendsToItsLimit([Values(1, 8)] double height) =>
        Assert.That(
            Layer.Velocity(new(0, height)).V2,
            Is.EqualTo(0.860394 * Math.Sqrt(2.0 / 1500 / -Layer.Origin)).Within(1e-8)
        );

    [Test]
    public void TheFlowIsFreeOfDivergence([Values(0.05, 0.2, 0.4)] double height)
    {
        const double Step = 1e-5;
        double along = Layer.Velocity(new(1 + Step, height)).V1 - Layer.Velocity(new(1 - Step, height)).V1;
        double across = Layer.Velocity(new(1, height + Step)).V2 - Layer.Velocity(new(1, height - Step)).V2;
        Assert.That(across, Is.EqualTo(-along).Within(1e-3).Percent);
    }

    [Test]
    public void OutsideTheLayerThereIsRestOrTheFreeStream()
    {
        Assert.That(Layer.Velocity(new(1, -0.5)), Is.EqualTo((0.0, 0.0)));
        Assert.That(Layer.Velocity(new(Layer.Origin, 0.5)), Is.EqualTo((2.0, 0.0)));
    }

    [Test]
    public void BadParametersAreRefused([Values(0, -1, double.NaN)] double bad)
    {
        Assert.That(
            () => BlasiusLayer.WithThickness(bad, 0, 1, 1),
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("thickness")
        );
        Assert.That(
            () => BlasiusLayer.WithThickness(1, 0, bad, 1),
            Throws.InstanceOf<ArgumentException>().With.Message.Contains("Viscosity")
        );
    }
}
