using HpMlmc.External.Setup;
using HpMlmc.External.Templates;
using HpMlmc.Statistics;
using MathNet.Numerics.Distributions;

namespace HpMlmc.External.Tests;

/// <summary>What may stand between the braces, and what is refused there.</summary>
public class TemplateTests
{
    private static readonly InputSample Input = new RandomInputs
    {
        { "a", new Normal() },
        { "count", new Normal() },
        { "field", new Normal(), 3 },
        { "one", new Normal(), 1 },
        { "wall height", new Normal() },
    }.FromValues(0.25, 7, 1.5, 2.5, 3.5, 4.5, 2);

    private static readonly Dictionary<string, object> Settings = new()
    {
        ["n"] = 3,
        ["step"] = 1e-5,
        ["rho"] = 7.964156059366585E-09,
        ["name"] = "steel",
        ["digits"] = "64",
        ["off"] = 0,
        ["width"] = 2,
        ["max"] = 9,
        ["sizes"] = new[] { 1, 2 },
        ["none"] = Array.Empty<string>(),
        ["tenth"] = 0.1m,
        ["forever"] = double.PositiveInfinity,
        ["bounds"] = new[] { 0, double.PositiveInfinity },
        ["missing"] = double.NaN,
    };

    [TestCase("{{ rho }}", "7.964156059366585E-9")]
    [TestCase("{{ 'rho=' + rho }} {{ [rho] | array.join ',' }}", "rho=7.964156059366585E-9 7.964156059366585E-9")]
    [TestCase("{{ step }} {{ count }} {{ 70000.0 * n }} {{ 1e25 * n }}", "1.0E-05 7 210000 3.0E+25")]
    [TestCase("{{ 210000 | width 10 }}|{{ rho | width 8 }}|{{ -1 / n | width 8 }}", "  210000.0|7.964E-9|-.333333")]
    [TestCase("{{ field | width 4 }}|{{ width | width 4 }}|{{ width(a, 4) }}", " 1.5 2.5 3.5| 2.0|0.25")]
    [TestCase("{{ -a }} {{ -2*a }} {{ a -n }} {{ a - -n }}", "-0.25 -0.5 -2.75 3.25")]
    [TestCase("{{ 1.0d-3 }} {{ 1D3 * a }} {{ 1.d0 }} {{ 2.5D+01 }}", "0.001 250 1 25")]
    [TestCase("{{ 1e-3 }} {{ 2E-1 * a }} {{ .5 * a }} {{ a*.5e1 }} {{ '1e-3 a^2' }}", "0.001 0.05 0.125 1.25 1e-3 a^2")]
    [TestCase(
        "{{ a^2 }} {{ a**2 }} {{ a ^ 2 }} {{ -a^2 }} {{ 2^-2 }} {{ 2^3^2 }}",
        "0.0625 0.0625 0.0625 -0.0625 0.25 512"
    )]
    [TestCase("{{ 2*n^2/3 + 1 }} {{ (n + 1)^(a + a) }} {{ n^2*2 }} {{ 2**-n**2*512 }}", "7 2 18 1")]
    [TestCase("{{ field[1]^2 }} {{ abs(-n)^2 }} {{ 2^field.size }} {{ this['wall height']^abs(n) }}", "6.25 9 8 8")]
    [TestCase("{{ 2 * field }}|{{ field / 2 }}|{{ 1 - field }}", "3 5 7|0.75 1.25 1.75|-0.5 -1.5 -2.5")]
    [TestCase("{{ -field }}|{{ field^2 }}|{{ sizes * a }}", "-1.5 -2.5 -3.5|2.25 6.25 12.25|0.25 0.5")]
    [TestCase("{{ field | math.times 2 }}|{{ field *= 2; field }}", "3 5 7|3 5 7")]
    [TestCase("{{ one[0] }} {{ one }} {{ one.size }} {{ for x in one }}{{ x }}{{ end }}", "4.5 4.5 1 4.5")]
    [TestCase("{{ one | array.join ',' }} {{ 2 * one }} {{ one[-1] }}", "4.5 9 4.5")]
    [TestCase("{{ sqrt(a) }} {{ SQRT(a) }} {{ a | sqrt }} {{ math.sqrt a }} {{ cos(pi) }}", "0.5 0.5 0.5 0.5 -1")]
    [TestCase("{{ max(a, max) }} {{ min(field) }} {{ sum(field) }} {{ mean(field) }}", "9 1.5 7.5 2.5")]
    [TestCase("{{ round(field) }} {{ round(a, 1) }} {{ ceil(-a) }} {{ floor(-a) }}", "2 3 4 0.3 0 -1")]
    [TestCase("{{ count // 2 }} {{ for i in 1..2^2 }}{{ i }}{{ end }}", "3 1234")]
    [TestCase("{{ for i in 0..(field.size - 1) }}{{ field[i] }} {{ end }}{{ -n..n }}", "1.5 2.5 3.5 -3 -2 -1 0 1 2 3")]
    [TestCase("{{ (1..n) * a }} {{ trunc(-field) }} {{ cos(math.pi) }}", "0.25 0.5 0.75 -1 -2 -3 -1")]
    [TestCase("{{ func pow(x, y); ret 7; end; pow a 2 }} {{ a^2 }}", "7 0.0625")]
    [TestCase("{{ field += 1; field }}|{{ v = [0]; v = v | math.plus a; v }}", "2.5 3.5 4.5|0.25")]
    [TestCase("{{ tenth * 4.0e-30 }}", "4.0E-31")]
    [TestCase("{%{{{0 0} {1 1}}}%} int m[1][1] = {%{{{2}}}%}; {{ n }}", "{{0 0} {1 1}} int m[1][1] = {{2}}; 3")]
    public void EngineersFormsAreUnderstood(string template, string written) =>
        Assert.That(Fill(template), Is.EqualTo(written));

    // Stored runs rest on these.
    [TestCase("x {{- a -}} y {{-a-}} z {{- a }} {{ a -}} w {{~ a ~}} v", "x0.25y0.25z0.25 0.25w0.25v")]
    [TestCase("{{-for x in field-}} {{ x }}, {{-end}} {{-h = 2}}{{ h }} {{-# note }}", "1.5,2.5,3.5,2")]
    [TestCase("{{ for i in 0..<n }}{{ i }}:{{ field[i] }}{{ if !for.last }},{{ end }}{{ end }}", "0:1.5,1:2.5,2:3.5")]
    [TestCase("{{ if a > 1 }}x{{ else if n == 3 && name != 'x' }}y{{ else }}z{{ end }}{{ if n }}!{{ end }}", "y!")]
    [TestCase("{{ case name }}{{ when 'steel' }}1{{ else }}2{{ end }}", "1")]
    [TestCase(
        "{{ a | math.format 'E3' }} {{ n | math.format '000' }} {{ a | math.format '0.0e0' }}",
        "2.500E-001 003 2.5e-1"
    )]
    [TestCase(
        "{{ a | math.round 1 }} {{ n | math.divided_by 2 }} {{ a | math.divided_by 2.0 | math.plus 1 }}",
        "0.2 1 1.125"
    )]
    [TestCase(
        "{{ 1 / 2 }} {{ n // 2 }} {{ n % 2 }} {{ 1 // a }} {{ 1e3 }} {{ 0.5f * n }} {{ 2 << n }}",
        "0.5 1 1 4 1000 1.5 16"
    )]
    [TestCase("{{ this['gap'] ?? 5 }}{{ if this['gap'] }}x{{ end }} {{ this.gap | object.default 6 }}", "5 6")]
    [TestCase("{{ n > 5 ? 'x' : null }}{{ this['gap'] ?! 'x' }}{{ none }}{{ '' }}{{ field[3] == null }}", "true")]
    [TestCase(
        "{{ func row(x) }}<{{ x }}>{{ end }}{{ row a }}{{ n | row }}{{ f(x) = 2 * x }}{{ f(a) + 1 }}",
        "<0.25><3>1.5"
    )]
    [TestCase("{{ func cos; ret $0 + $1; end; cos ^sizes }} {{ pi = 3; pi }}", "3 3")]
    [TestCase("{{ func max(x, y); ret x > y ? x : y; end; max a n - 1 }}", "2")]
    [TestCase("{{ func width(x); ret 2 * x; end; width a }}", "0.5")]
    [TestCase("{{ n..0 }}|{{ 1..0 }}|{{ 1..<n }}|{{ 0..<off }}|{{ 1..(n - 2) }}", "3 2 1 0|1 0|1 2||1")]
    [TestCase("{{ func f(a); a; end; f 1 }} {{ for a in 2..2; a; end }} {{ o = {n: 4}; with o; n; end }}", "1 2 4")]
    [TestCase("{{ f(x) = n }}{{ f(0) + 1 }} {{ func g(forever); forever; end; g 1 }}", "4 1")]
    [TestCase("{{ bounds }} {{ missing }}", "0 Infinity NaN")]
    [TestCase("{{ func box }}[{{ $$ }}]{{ end }}{{ wrap box }}{{ n }}{{ end }}", "[3]")]
    [TestCase(
        "{{ [0] + field }}|{{ [0] * n }}|{{ v = [1, 2]; v = v + [3, 4]; v += [5]; v }}",
        "0 1.5 2.5 3.5|0 0 0|1 2 3 4 5"
    )]
    [TestCase(
        "{{ name + n }} {{ '0' * n }} {{ digits }} {{ name | string.upcase }} {{ $\"{a}!\" }}",
        "steel3 000 64 STEEL 0.25!"
    )]
    [TestCase("{{ s = ''; for x in field; s = s + x + ' '; end; s }}{{ (n > 5 ? 'x' : null) }}", "1.5 2.5 3.5 ")]
    [TestCase("{{ (n | math.format 'D2') + (n | math.format 'D3') }}", "03003")]
    [TestCase("{{ capture t }}{{ a }}{{ end }}{{ t }} {{ i = 3; --i; i += 2; i }}", "0.25 24")]
    [TestCase(
        "{{\nh = 1 / 4\n-h\n}} {{ field[-1] }} {{ field[n - 1.0] }} {{ (a > 0) * n }} {{ 2 }}",
        "-0.25 3.5 3.5 3 2"
    )]
    [TestCase(
        "{{ field | array.each @math.floor | array.reverse }} {{ forever }} {{ 1 / off > 5 }}",
        "3 2 1 Infinity true"
    )]
    [TestCase("{\"a\": {\"b\": {{ a }}}} {{ '{{' }}", "{\"a\": {\"b\": 0.25}} {{")]
    public void ScribansFormsKeepTheirMeaning(string template, string written) =>
        Assert.That(Fill(template), Is.EqualTo(written));

    [TestCase("cos", 0.9689124217106447)]
    [TestCase("sin", 0.24740395925452294)]
    [TestCase("tan", 0.25534192122103627)]
    [TestCase("acos", 1.318116071652818)]
    [TestCase("asin", 0.25268025514207865)]
    [TestCase("atan", 0.24497866312686414)]
    [TestCase("cosh", 1.0314130998795732)]
    [TestCase("sinh", 0.2526123168081683)]
    [TestCase("tanh", 0.24491866240370913)]
    [TestCase("asinh", 0.24746646154726346)]
    [TestCase("atanh", 0.25541281188299536)]
    [TestCase("erf", 0.27632639016823696)]
    [TestCase("erfc", 0.7236736098317631)]
    [TestCase("exp", 1.2840254166877414)]
    [TestCase("log", -1.3862943611198906)]
    [TestCase("log10", -0.6020599913279624)]
    [TestCase("log2", -2)]
    [TestCase("degrees", 14.32394487827058)]
    public void FunctionsGiveTheirValues(string function, double value) =>
        Assert.That(NumberForm.Read(Fill("{{ " + function + "(a) }}")), Is.EqualTo(value).Within(2).Ulps);

    [TestCase("{{-a}}", "'{{ -a }}' for a minus")]
    [TestCase("{{-2*a}}", "'{{ -a }}' for a minus")]
    [TestCase("{{-(a + 1) | width 8 }}", "'{{ -a }}' for a minus")]
    [TestCase("{{a-}} 5", "'{{ a -}}' to trim")]
    [TestCase("{{0 0} {1 1}}", "between {%{ and }%}")]
    [TestCase("int m[1][1] = {{2}};", "between {%{ and }%}")]
    [TestCase("int m[1][1] = {{ 2 }};", "between {%{ and }%}")]
    [TestCase("int m[2][2] = {{1, 2}, {3, 4}};", "between {%{ and }%}")]
    [TestCase("{{}}", "between {%{ and }%}")]
    [TestCase("{{{ a }}}", "between {%{ and }%}")]
    [TestCase("{{ a", "Add '}}'")]
    [TestCase("{{ a }", "between {%{ and }%}")]
    [TestCase("{%{ {{ a }}", "Add '}%}'")]
    [TestCase("{{ a:8 }}", "| width")]
    [TestCase("{{ a:.3f }}", "| width")]
    [TestCase("{{ a | math.format '%.3f' }}", "'E6'")]
    [TestCase("{{ a | math.format 'F10.3' }}", "'E6'")]
    [TestCase("{{ a | math.format 3 }}", "'E6'")]
    [TestCase("{{ math.sqrt (a) * 4 }}", "math.sqrt(a)")]
    [TestCase("{{ 10m * a }}", "not milli")]
    [TestCase("{{ 0 < a < 1 }}", "&&")]
    [TestCase("{{ --a }}", "-(-a)")]
    [TestCase("{{ cos (a) * 2 }}", "cos(a)")]
    [TestCase("{{ sin (a)^2 }}", "sin(a)")]
    [TestCase("{{ for i in 0..field.size-1 }}{{ field[i] }}{{ end }}", "0..(n - 1)")]
    [TestCase("{{ for i in 1..<n + 1 }}{{ i }}{{ end }}", "0..(n - 1)")]
    [TestCase("{{ for i in 1..2*n }}{{ i }}{{ end }}", "0..(n - 1)")]
    [TestCase("{{ for i in n + 1..9 }}{{ i }}{{ end }}", "0..(n - 1)")]
    [TestCase("{{ a\n + n }}", "one line")]
    [TestCase("{{ h = a\n - n }}", "one line")]
    [TestCase("{{ a | width n }}", "from 2 to 80")]
    [TestCase("{{ a | width 1000 }}", "from 2 to 80")]
    [TestCase("{{ a > 0 ? a : n | width 8 }}", "(c ? a : b)")]
    [TestCase("\0{{ a }}", "UTF-8")]
    public void MistakesInTheTextAreRefusedAtOnce(string template, string remedy) =>
        Assert.That(
            () => new TextTemplate($"{{{{ a }}}}\n{template}", "It"),
            Throws.ArgumentException.With.Message.StartsWith("It is wrong in line 2").And.Message.Contains(remedy)
        );

    [TestCase("field[3]", "from 0 to n - 1")]
    [TestCase("field[-4]", "from 0 to n - 1")]
    [TestCase("one[1]", "from 0 to n - 1")]
    [TestCase("2 * field[3]", "from 0 to n - 1")]
    [TestCase("sizes[2]", "")]
    [TestCase("field[3] | math.format 'F3'", "from 0 to n - 1")]
    [TestCase("field[3] | math.round 2 | string.upcase", "from 0 to n - 1")]
    [TestCase("cos(field[3])", "from 0 to n - 1")]
    [TestCase("$\"{field[3]}\"", "from 0 to n - 1")]
    [TestCase("field[n / 2]", "floor, ceil or round")]
    [TestCase("this['wall heigth']", "wall height")]
    [TestCase("if this['wall heigth'] > 1; 1; end", "wall height")]
    [TestCase("for x in this['feld']; x; end", "field")]
    [TestCase("for i in count; i; end", "0..<n")]
    [TestCase("for i in 1..(count - 7); i; end", "0..<n")]
    [TestCase("for i in 0..(none.size - 1); i; end", "0..<n")]
    [TestCase("v = []; for x in field; v += x; end; v", "array.add")]
    [TestCase("v = [0]; v = v + a; v", "array.add")]
    [TestCase("wall height", "this['wall height']")]
    [TestCase("digits + digits", "as a number")]
    [TestCase("a.mean", "'a.mean' has no value")]
    [TestCase("x = a.mean; x", "'x' has no value")]
    [TestCase("n > 0 ? a.mean : a", "has no value")]
    [TestCase("[a, a.mean]", "has no value")]
    [TestCase("[a, a.mean] | array.join ','", "has no value")]
    [TestCase("none | array.first", "has no value")]
    [TestCase("null", "has no value")]
    [TestCase("empty", "has no value")]
    [TestCase("$a", "no input or setting")]
    [TestCase("cos", "cos(a)")]
    [TestCase("math", "Call it")]
    [TestCase("date", "Call it")]
    [TestCase("this", "Call it")]
    [TestCase("@math.abs", "Call it")]
    [TestCase("math.abs", "arguments")]
    [TestCase("cosine(a)", "There are sqrt")]
    [TestCase("math.cosine a", "There are sqrt")]
    [TestCase("atan2(a)", "Give it 2")]
    [TestCase("2 a", "operator")]
    [TestCase("2(a + 1)", "operator")]
    [TestCase("field(1)", "[ ]")]
    [TestCase("field + field", "array.concat")]
    [TestCase("field + [1, 2, 3]", "Loop over")]
    [TestCase("field * field", "Loop over")]
    [TestCase("2 * [1, 2]", "Loop over")]
    [TestCase("max(field, 2)", "one entry")]
    [TestCase("2 * digits", "as a number")]
    [TestCase("digits + 1", "as a number")]
    [TestCase("digits > 100", "as a number")]
    [TestCase("name | width 8", "Give a number")]
    [TestCase("-rho | width 5", "Widen")]
    [TestCase("-n // 2", "floor(a / b)")]
    [TestCase("0.7 // 1", "floor(a / b)")]
    [TestCase("a | math.divided_by 2", "a / b")]
    [TestCase("if off; 1; end", "n != 0")]
    [TestCase("a / off", "Infinity")]
    [TestCase("field / off", "Infinity")]
    [TestCase("1e400", "Infinity")]
    [TestCase("log(off) | math.format 'F3'", "-Infinity")]
    [TestCase("sqrt(-a)", "NaN")]
    [TestCase("sqrt(-a) > 0", "NaN")]
    public void WhatHasNoOneValueStopsTheRun(string code, string told) =>
        Assert.That(
            () => Fill($"{{{{ a }}}}\n{{{{ {code} }}}}\n{{{{ a }}}}"),
            Throws
                .TypeOf<SolverUnavailableException>()
                .With.Message.StartsWith($"It cannot be filled in line 2, '{{{{ {code} }}}}'")
                .And.Message.Contains(told)
        );

    [Test]
    public void AssignmentToAnInputStaysInItsTemplate()
    {
        var values = new TemplateValues(Settings, Input);
        var scaling = new TextTemplate("{{ a = 1000 * a; h = a; a }}", "It");
        Assert.That(
            new[] { scaling, scaling, new("{{ a }} {{ h }}", "It") }.Select(template => template.Fill(values)),
            Is.EqualTo(new[] { "250", "250", "0.25 250" })
        );
    }

    [Test]
    public void AssignmentToAnEntryStaysInItsTemplate()
    {
        var values = new TemplateValues(Settings, Input);
        var doubling = new TextTemplate("{{ field[0] *= 2; sizes[0] *= 2; field[0] }} {{ sizes }}", "It");
        Assert.That(new[] { doubling.Fill(values), doubling.Fill(values) }, Is.All.EqualTo("3 2 2"));
    }

    private static string Fill(string template) =>
        new TextTemplate(template, "It", isFile: true).Fill(new TemplateValues(Settings, Input));
}
