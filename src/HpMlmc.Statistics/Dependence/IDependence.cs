namespace HpMlmc.Statistics;

/// <summary>Makes a vector of dependent values from as many independent standard normals.</summary>
internal interface IDependence
{
    int Length { get; }

    /// <summary>
    /// How many of the normals, from the first, keep their place among the coordinates of quasi-Monte Carlo. The rest
    /// matter little, and come after all other inputs. Stored runs depend on it.
    /// </summary>
    int LeadingCount => Length;

    /// <summary>Run directories hold this text, so it must not change.</summary>
    string Describe();

    /// <summary>Turns the normals into correlated ones, in place, by a linear map and a shift.</summary>
    void Correlate(Span<double> values);

    /// <summary>One value of the draw, as a rising function of its correlated normal.</summary>
    double Entry(int index, double normal) => normal;
}
