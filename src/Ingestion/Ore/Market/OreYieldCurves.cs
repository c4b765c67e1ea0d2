using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>
/// Takes the quotes of ORE's yield curves, with those of the curves that they rest on. Each method returns what could not be
/// honoured.
/// </summary>
internal sealed class OreYieldCurves
{
    private readonly OreConfiguration _configuration;
    private readonly OreQuotes _quotes;
    private readonly OreConventions _conventions;
    private readonly OreSegments _segments;
    private readonly Dictionary<string, List<string>> _problemsByCurve = [];
    private readonly Dictionary<string, List<string>> _problemsByCurrency = [];

    public OreYieldCurves(OreConfiguration configuration, OreQuotes quotes, OreConventions conventions, OreCalendars calendars)
    {
        _configuration = configuration;
        _quotes = quotes;
        _conventions = conventions;
        Roles = new(configuration, quotes.AsOf);
        _segments = new(configuration, Roles, calendars, quotes.AsOf);
    }

    public OreCurveRoles Roles { get; }

    /// <summary>The currency of the collateral under which some other currency is discounted, or null if none is.</summary>
    public string? Collateral { get; private set; }

    /// <summary>The currencies whose discount curves have been taken.</summary>
    public IReadOnlyCollection<string> Currencies => _problemsByCurrency.Keys;

    /// <summary>The pairs whose forwards or basis swaps have been taken.</summary>
    public HashSet<CurrencyPair> Pairs { get; } = [];

    public List<string> Discounting(string currency) => Once(_problemsByCurrency, currency, problems =>
    {
        var curve = Roles.DiscountCurve(currency)
            ?? throw new UntranslatableException($"ORE's market has no discount curve for {currency}");
        problems.AddRange(Take(curve));
        if (OreCurveRoles.IsCrossCurrency(curve))
        {
            problems.AddRange(UnderOtherCollateral(currency, curve));
        }
        else if (Roles.IndexOf(curve) is { IsOvernight: false } index)
        {
            RowOf(index, curve)["discounts"] = true;
        }
    });

    public List<string> Projection(OreIndex index)
    {
        foreach (var fixing in _quotes.Fixings($"{index}"))
        {
            _quotes.Add(fixing, new(new(QuoteKind.Fixing, $"{index}")));
        }

        if (Roles.CurveOf(index) is not { } curve)
        {
            return [$"ORE's market has no curve for {index}"];
        }

        var problems = Take(curve);
        if (index.BuiltIn is null)
        {
            RowOf(index, curve);
        }

        return problems;
    }

    /// <summary>Takes a curve's quotes. It does nothing if there is no curve.</summary>
    public List<string> Take(OreNode? curve) => curve is null ? [] : Once(_problemsByCurve, curve.Text("CurveId")!, problems =>
    {
        var index = Roles.IndexOf(curve);
        if (index is not null)
        {
            problems.AddRange(Prepare(index, curve));
        }

        var own = new List<string>();
        var variable = curve.Text("InterpolationVariable") ?? "Discount";
        var method = curve.Text("InterpolationMethod") ?? (variable == "Zero" ? "Linear" : "LogLinear");
        if ((variable, method) is not (("Discount", "LogLinear") or ("Forward", "BackwardFlat")))
        {
            own.Add($"it is log-linear in discount factors, and not {method} in {variable}");
        }

        foreach (var segment in OreCurveRoles.Segments(curve))
        {
            try
            {
                problems.AddRange(OtherCurves(segment, curve).SelectMany(Take));
                TakeSegment(segment, curve, index, own);
            }
            catch (UntranslatableException problem)
            {
                own.Add($"a segment is left out, since {problem.Message}");
            }
        }

        problems.AddRange(own.Distinct().Select(problem => $"curve {curve.Text("CurveId")}: {problem}"));
    });

    /// <summary>Does some work once for each key, so that curves which refer to each other end.</summary>
    private static List<string> Once(Dictionary<string, List<string>> done, string key, Action<List<string>> work)
    {
        if (done.TryAdd(key, []))
        {
            try
            {
                work(done[key]);
            }
            catch (UntranslatableException problem)
            {
                done[key].Add(problem.Message);
            }
        }

        return [.. done[key].Distinct()];
    }

    private OreRow RowOf(OreIndex index, OreNode source)
    {
        var row = _conventions.RowOf(index, source);
        row["usual"] = Roles.IsUsual(index);
        return row;
    }

    /// <summary>Gives a rate its conventions, and takes the curve on which its quotes are discounted.</summary>
    private List<string> Prepare(OreIndex index, OreNode curve)
    {
        if (!index.IsOvernight && Roles.IsUsual(index))
        {
            // The swaps of the usual term set the conventions of all the rate's terms.
            var usual = Roles.Usual(index.Currency, isOvernight: false)!;
            RowOf(usual, curve);
            Take(Roles.CurveOf(usual));
        }

        RowOf(index, curve);
        var discount = Roles.Curve(curve.Text("DiscountCurve")) ?? curve;
        var overnight = Roles.CurveOf(Roles.Usual(index.Currency, isOvernight: true));
        var ours = overnight ?? Roles.CurveOf(Roles.Usual(index.Currency, isOvernight: false)) ?? curve;
        var hasSwaps = OreCurveRoles.Segments(curve).Any(segment => segment.Name != "Direct");
        return hasSwaps && discount.Text("CurveId") != ours.Text("CurveId")
            ? [.. Take(ours), $"curve {curve.Text("CurveId")}: its quotes are discounted on {ours.Text("CurveId")}"]
            : Take(discount);
    }

    /// <summary>The other curves whose rates a segment's swaps pay.</summary>
    private IEnumerable<OreNode?> OtherCurves(OreNode segment, OreNode curve)
    {
        string[] indices = ["PayIndex", "ReceiveIndex", "LongIndex", "ShortIndex", "FlatIndex", "SpreadIndex"];
        var convention = _configuration.Convention(segment.Text("Conventions"));
        return indices.Select(name => Roles.CurveOf(OreIndex.Parse(convention?.Text(name) ?? "")))
            .Where(other => other?.Text("CurveId") != curve.Text("CurveId"));
    }

    private void TakeSegment(OreNode segment, OreNode curve, OreIndex? index, List<string> problems)
    {
        var translate = _segments.Translator(segment, curve, index);
        var type = segment.Text("Type");
        var clash = type switch
        {
            "Swap" or "OIS" => _conventions.AddSwaps(index!, _configuration.ConventionOf(segment)),
            "Tenor Basis Swap" => _conventions.AddBasisSwaps(_configuration.ConventionOf(segment)),
            _ => null,
        };
        if (clash is not null)
        {
            problems.Add(clash);
        }

        foreach (var line in _quotes.Listed(segment, problems))
        {
            // A quote for a few days hardly moves a curve.
            if (!_quotes.Add(line, translate(line)) && !OreRateKeys.IsUnderAWeek(line.Parts[^1]))
            {
                problems.Add($"{line.Key} is left out");
            }
        }
    }

    /// <summary>
    /// We hold such a curve as the currency's own and a basis, so it needs an own curve too, if only a flat one.
    /// </summary>
    private List<string> UnderOtherCollateral(string currency, OreNode curve)
    {
        var segment = OreCurveRoles.Segments(curve).First(segment => segment.Name == "CrossCurrency");
        var otherCurve = Roles.Curve(segment.Text("DiscountCurve")) ?? throw segment.Error("CrossCurrency has no DiscountCurve");
        var collateral = otherCurve.Required("Currency").Value;
        Collateral ??= collateral;
        Pairs.Add(new(currency, collateral));
        var problems = Discounting(collateral);
        if (Collateral != collateral || Roles.DiscountCurve(collateral)?.Text("CurveId") != otherCurve.Text("CurveId"))
        {
            problems.Add($"{currency} is discounted under {Collateral} collateral, and not against {otherCurve.Text("CurveId")}");
        }

        if (Roles.OwnDiscountCurve(currency) is { } own)
        {
            problems.AddRange(Take(own));
        }
        else
        {
            _quotes.Add(curve, new(QuoteKind.ZeroRate, currency, Quant.Dates.Tenor.OfYears(1)), 0);
        }

        return problems;
    }
}
