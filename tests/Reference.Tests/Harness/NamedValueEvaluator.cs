using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RiskPipeline.Reference.Tests.Harness;

/// <summary>A kind whose values are each computed from the case's inputs and the value's name.</summary>
internal abstract class NamedValueEvaluator(string kind) : ICaseEvaluator
{
    public string Kind => kind;

    public IEnumerable<Comparison> Compare(JsonElement referenceCase)
    {
        var formulas = Formulas(referenceCase.GetProperty("inputs"));
        return
            from value in referenceCase.Items("values")
            where value.Optional("recomputed") is not null
            let name = value.Text("name")
            select new Comparison(name, formulas.Compute(name), value.Number("recomputed"), value.Number("tolerance"));
    }

    protected abstract NamedFormulas Formulas(JsonElement inputs);
}

/// <summary>Formulas by the pattern of their names. In a pattern, which is a regular expression, # captures a number.</summary>
internal sealed class NamedFormulas
{
    private readonly List<(string Pattern, Func<NameParts, double> Formula)> _formulas = [];

    public Func<NameParts, double> this[string pattern]
    {
        set => _formulas.Add(($"^(?:{pattern.Replace("#", @"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")})$", value));
    }

    public double Compute(string name)
    {
        foreach (var (pattern, formula) in _formulas)
        {
            if (Regex.Match(name, pattern) is { Success: true } match)
            {
                return formula(new(match));
            }
        }

        throw new NotSupportedException($"No formula is named '{name}'.");
    }
}

/// <summary>What a pattern captured, counted from 0.</summary>
internal readonly struct NameParts(Match match)
{
    public string Text(int index) => match.Groups[index + 1].Value;

    public double Number(int index) => double.Parse(Text(index), CultureInfo.InvariantCulture);
}
