using static HpMlmc.External.Tests.ReadingTests;

namespace HpMlmc.External.Tests;

/// <summary>Small files with made-up numbers, laid out as well-known solvers write them.</summary>
public class SolverFileTests
{
    internal const string CalculiX = """

         displacements (vx,vy,vz) for set TIP and time  0.5000000E+00

                 5  1.000000E-04  2.000000E-04  3.000000E-04
                 6 -1.000000E-04  2.000000E-04  4.000000E-04

         displacements (vx,vy,vz) for set TIP2 and time  0.5000000E+00

                 7  1.000000E-04  2.000000E-04  9.000000E-04

         total force (fx,fy,fz) for set FIX and time  0.5000000E+00

                1.000000E-15 -1.000000E-15 -2.000000E+02

         displacements (vx,vy,vz) for set TIP and time  0.1000000E+01

                 5  2.000000E-04  4.000000E-04  6.000000E-04
                 6 -2.000000E-04  4.000000E-04  8.000000E-04

         total force (fx,fy,fz) for set FIX and time  0.1000000E+01

                1.000000E-15 -1.000000E-15 -4.000000E+02

         forces (fx,fy,fz) for set NONE and time  0.1000000E+01

         stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set EALL and time  0.1000000E+01

                 1   1  1.0E+01  2.0E+01  3.0E+01  4.0E+01  5.0E+01  6.0E+01

             E I G E N V A L U E   O U T P U T

         MODE NO    EIGENVALUE                       FREQUENCY
                                             REAL PART            IMAGINARY PART
                                   (RAD/TIME)      (CYCLES/TIME     (RAD/TIME)

              1   0.4000000E+03   0.2000000E+02   0.3183099E+01   0.0000000E+00

        """;

    private const string Ngspice =
        "No. of Data Rows : 3\n    divider\n    Transient Analysis  Mon Jan 5 10:00:01  2026\n------\n"
        + "Index   time    v(a)    v(b)    \n------\n0\t0.0e+00\t1.0e+00\t2.0e+00\t\n1\t1.0e-03\t3.0e+00\t4.0e+00\t\n"
        + "\f\nIndex   time    v(a)    v(b)    \n------\n2\t2.0e-03\t5.0e+00\t6.0e+00\t\n"
        + "\f\n    divider\n    Transient Analysis  Mon Jan 5 10:00:02  2026\n------\n"
        + "Index   time    v(c)    \n------\n0\t0.0e+00\t7.0e+00\t\n1\t1.0e-03\t8.0e+00\t\n"
        + "\f\nIndex   time    v(c)    \n------\n2\t2.0e-03\t9.0e+00\t\n\nTotal analysis time (seconds) = 0\n";

    private const string Lammps = """
        Created a box
          1 by 2 by 2 MPI processor grid
          reading atoms
          500 atoms
        Step Temp Press
            0  3.0  -3.5
          100  1.5   5.5
        Loop time of 0.5 on 4 procs for 100 steps with 500 atoms

        99.5% CPU use with 4 MPI tasks
        Step Temp Press
          100  1.5   5.5
        WARNING: a bond is long (src/bond.cpp:12)
          200  1.25  6.5
        Loop time of 0.5 on 4 procs for 100 steps with 500 atoms
        """;

    private const string Tecplot = """
        TITLE = "plate"
        VARIABLES = "x"
        "y"
        "wall heat"
        ZONE T="upper", N=3, E=1, F=FEPOINT, ET=TRIANGLE
        0 0 1.5
        1 0 2.5
        0 1 3.5
        1 2 3
        ZONE T="lower", I=2
        2 0 4.5
        3 0 5.5
        """;

    private const string Xvg = """
        # Made by a tool
        @    xaxis  label "Time (ps)"
        @    yaxis  label "(kJ/mol)"
        @ s0 legend "Potential"
        @ s1 legend "Kinetic En."
            0.000000  -10.500000  2.500000
            1.000000  -11.500000  3.500000
        """;

    private const string Xfoil = """
         Calculated polar for: NACA 0012

         1 1 Reynolds number fixed          Mach number fixed

         Mach =   0.000     Re =     1.000 e 6     Ncrit =   9.000

           alpha    CL        CD
          ------ -------- ---------
           0.000   0.0000   0.00500
           1.000   0.1000   0.00600
        """;

    private static IEnumerable<TestCaseData> Cases =>
        [
            Case("CalculiX, last step", CalculiX, text => text.Table("for set TIP").Column("vz"), 6e-4, 8e-4),
            Case(
                "CalculiX, one step",
                CalculiX,
                text => text.Table("TIP and time 0.5000000E+00").Column(3),
                3e-4,
                4e-4
            ),
            Case(
                "CalculiX, each step",
                CalculiX,
                text => [.. text.Tables("TIP").Select(t => t.NumberAfter("time"))],
                0.5,
                1
            ),
            Case("CalculiX, a row a step", CalculiX, text => text.Column("fz"), -200, -400),
            Case("CalculiX, stress", CalculiX, text => text.Column("szz"), 30),
            Case("CalculiX, frequency", CalculiX, text => text.Table("EIGENVALUE OUTPUT").Column(2), 20),
            Case("ngspice, first page", Ngspice, text => text.Column("v(b)"), 2, 4, 6),
            Case("ngspice, all pages", Ngspice, text => text.Column("time"), 0, 1e-3, 2e-3),
            Case("ngspice, by title", Ngspice, text => text.Table("Transient Analysis").Column("v(a)"), 1, 3, 5),
            Case("ngspice, by header", Ngspice, text => text.Table("v(c)").Column(2), 7, 8, 9),
            Case("ngspice, in time", Ngspice, text => text.Interpolate("time", "v(c)", [1.5e-3]), 8.5),
            Case("LAMMPS, last run", Lammps, text => text.Table("Step").Column("Press"), 5.5, 6.5),
            Case("LAMMPS, first run", Lammps, text => text.Tables()[0].Column(1), 3, 1.5),
            Case("Tecplot, elements", Tecplot, text => text.Table("upper").Column("wall heat"), 1.5, 2.5, 3.5),
            Case("Tecplot, later zone", Tecplot, text => text.Table("lower").Column("wall heat"), 4.5, 5.5),
            Case("xvg", Xvg, text => text.Interpolate("Time", "Kinetic En.", [0.5]), 3),
            Case(
                "XFOIL",
                Xfoil,
                text => [.. text.Column("CD"), .. text.Column(1), text.NumberAfter("Re")],
                0.005,
                0.006,
                0,
                0.1,
                1e6
            ),
        ];

    private static IEnumerable<TestCaseData> Refusals =>
        [
            Refusal("CalculiX, no title", CalculiX, text => text.Column(3), "Choose one with Table"),
            Refusal("CalculiX, no step", CalculiX, text => text.Column("vz"), "3 tables with 'vz'"),
            Refusal("CalculiX, two sets", CalculiX, text => text.Table("displacements"), "Give more of the title"),
            Refusal("CalculiX, empty set", CalculiX, text => text.Table("NONE"), "no table under 'NONE'"),
            Refusal(
                "CalculiX, cut off",
                CalculiX + " total force (fx,fy,fz) for set FIX and time  0.2E+01",
                text => text.Table("total force"),
                "has no rows"
            ),
            Refusal("ngspice, no page", Ngspice, text => text.Column(2), "2 tables"),
            Refusal("LAMMPS, no run", Lammps, text => text.Column("Temp"), "2 tables"),
            Refusal("Tecplot, no zone", Tecplot, text => text.Column("x"), "2 tables"),
        ];

    [TestCaseSource(nameof(Cases))]
    public void FileIsReadHoweverItsLinesEnd(string text, Func<OutputText, double[]> read, double[] values)
    {
        Assert.That(Read(text, read), Is.EqualTo(values));
        Assert.That(Read(text.Replace("\n", "\r\n", StringComparison.Ordinal), read), Is.EqualTo(values));
    }

    [TestCaseSource(nameof(Refusals))]
    public void DifferentTablesAreNeverJoinedOrSwapped(string text, Func<OutputText, object> read, string told) =>
        Assert.That(() => Read(text, read), Throws.TypeOf<FormatException>().With.Message.Contains(told));

    private static TestCaseData Case(
        string name,
        string text,
        Func<OutputText, double[]> read,
        params double[] values
    ) => new TestCaseData(text, read, values).SetArgDisplayNames(name);

    private static TestCaseData Refusal(string name, string text, Func<OutputText, object> read, string told) =>
        new TestCaseData(text, read, told).SetArgDisplayNames(name);
}
