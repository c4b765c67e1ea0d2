using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Turns the curves on which ORE borrows and lends into our funding spreads.</summary>
internal sealed class OreFunding(OreConfiguration configuration, OreQuotes quotes, OreYieldCurves curves, OreSegments segments)
{
    /// <summary>
    /// The name under which a curve that projects no rate is quoted. It has only letters, so that it has no term.
    /// </summary>
    public static string RateNameOf(OreNode curve) =>
        string.Concat(Names.Key(curve.Required("CurveId").Value).Where(char.IsAsciiLetter));

    /// <summary>Adds both spreads, if the master file asks for FVA or MVA. Returns what could not be honoured.</summary>
    public List<string> Take(OreMaster master, string currency)
    {
        List<string> problems = [];
        if (!master.IsOn("fva") && !master.IsOn("mva"))
        {
            return problems;
        }

        foreach (var (parameter, kind) in
            new[] { ("fvaBorrowingCurve", QuoteKind.BorrowingSpread), ("fvaLendingCurve", QuoteKind.LendingSpread) })
        {
            var key = new QuoteKey(kind, currency);
            try
            {
                if (master.Xva(parameter) is { } name)
                {
                    Take(name, key, problems);
                }
                else
                {
                    // Without a curve ORE has no such adjustment.
                    quotes.Add(master.Node, key, 0);
                }
            }
            catch (UntranslatableException problem)
            {
                problems.Add($"the {parameter} is left out: {problem.Message}");
            }
        }

        return problems;
    }

    private void Take(OreNode name, QuoteKey key, List<string> problems)
    {
        var curve = curves.Roles.Curve(configuration.CurveId("YieldCurves", name.Value))
            ?? curves.Roles.CurveOf(OreIndex.Parse(name.Value))
            ?? throw name.Error($"ORE's market has no yield curve {name.Value}");
        curve.Expect("Currency", key.Name);
        if (OreCurveRoles.Segments(curve).ToList() is not [{ Name: "ZeroSpread" } spreads])
        {
            quotes.Add(curve, key with { Floating = Over(curve, key.Name, problems) }, 0);
            return;
        }

        var reference = curves.Roles.Curve(spreads.Text("ReferenceCurve")) ?? throw spreads.Error("it has no ReferenceCurve");
        var overReference = key with { Floating = Over(reference, key.Name, problems) };
        foreach (var line in quotes.Listed(spreads, problems))
        {
            quotes.Add(line, segments.ZeroRate(overReference, line, configuration.Convention(spreads.Text("Conventions"))));
        }
    }

    /// <summary>Takes a curve, and returns its name as a floating rate, or null if it is the discount curve.</summary>
    private string? Over(OreNode curve, string currency, List<string> problems)
    {
        problems.AddRange(curves.Take(curve));
        if (curves.Roles.DiscountCurve(currency)?.Text("CurveId") == curve.Text("CurveId"))
        {
            return null;
        }

        return curves.Roles.IndexOf(curve) is { } index ? curves.Roles.Floating(index) : RateNameOf(curve);
    }
}
