using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Ore.Trades;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Takes the prices, dividends and volatilities of shares. Each method returns what could not be honoured.</summary>
internal sealed class OreShares(OreConfiguration configuration, OreQuotes quotes, OreCurveRoles roles, OreEntities entities)
{
    // A dividend yield this close to ORE's moves a forward by 0.1 bp a year.
    private const double NegligibleYield = 1e-5;

    private readonly Dictionary<string, double> _yields = [];

    public IEnumerable<string> Names => _yields.Keys;

    /// <summary>We hold one dividend yield for a share. It is ORE's to the first date that is asked for.</summary>
    public List<string> Share(MarketNeed.Share need)
    {
        var curve = configuration.RequiredCurve("EquityCurves", "EquityCurve", need.Name);
        var price = quotes.Find(curve.Text("SpotQuote")) ?? throw curve.Error($"the market has no {curve.Text("SpotQuote")}");
        var translation = OreKeys.SharePrice(need.Name, price.Parts[^1]);
        quotes.Add(price, translation);
        List<string> problems = [];
        var type = curve.Text("Type");
        var yield = type == "DividendYield" ? YieldUntil(curve, need.Until, problems) : 0;
        if (_yields.TryAdd(need.Name, Math.Max(yield, 0)))
        {
            var entity = entities.RowOf(need.Name, curve);
            entity["currency"] ??= translation.Key!.Currency;
            entity["dividend_yield_pct"] = OreRow.Percent(Math.Round(_yields[need.Name], 10));
        }

        var ours = roles.OwnDiscountCurve($"{translation.Key!.Currency}")?.Text("CurveId");
        if (curve.Text("ForecastingCurve") is { } theirs && theirs != ours)
        {
            problems.Add($"{need.Name}'s forward grows on the curve {ours}, and not on {theirs}");
        }

        if (type is not ("DividendYield" or "NoDividends"))
        {
            problems.Add($"{need.Name} is taken to pay no dividends, since its {type} quotes are not read");
        }
        else if (Math.Abs(_yields[need.Name] - yield) > NegligibleYield)
        {
            problems.Add($"{need.Name} has one dividend yield, which is not ORE's to this maturity");
        }

        return problems;
    }

    public List<string> Volatilities(string name)
    {
        var surface = configuration.RequiredCurve("EquityVolatilities", "EquityVolatility", name);
        var terms = surface.Child("VolatilityConfig")?.Children().FirstOrDefault() ?? surface.Child("StrikeSurface") ?? surface;
        var strikes = surface.Text("Dimension") == "ATM" ? ["ATMF"] : terms.List("Strikes");
        var listed = terms.Children("Quotes/Quote").Concat(terms.Children("Quote"))
            .SelectMany(quote => quotes.Matching(quote.Value));
        var onGrid =
            from line in quotes.Matching($"EQUITY_OPTION/RATE_LNVOL/{surface.Text("EquityId") ?? surface.Text("CurveId")}/*/*/*")
            where OreVolatilities.IsListed(terms, "Expiries", line.Parts[4])
            where strikes.Contains("*") || strikes.Contains(line.Parts[5])
            select line;
        foreach (var line in listed.Concat(onGrid))
        {
            var translation = OreVolatilityKeys.Translate(line.Parts) ?? OreTranslation.Malformed;
            quotes.Add(line, translation.Key is { } key ? new(key with { Name = name }) : translation);
        }

        return [];
    }

    /// <summary>The yield to a date. It is linear between the quotes, and flat beyond them.</summary>
    private double YieldUntil(OreNode curve, DateOnly date, List<string> problems)
    {
        var points = (
            from line in quotes.Listed(curve, problems)
            let years = quotes.AsOf.YearsUntil(OreTerms.PeriodOrDate(line.Parts[^1])?.After(quotes.AsOf) ?? quotes.AsOf)
            where years > 0
            orderby years
            select (Years: years, Yield: line.Value)).DistinctBy(point => point.Years).ToList();
        var time = quotes.AsOf.YearsUntil(date);
        if (points.Count < 2 || time <= points[0].Years)
        {
            return points.FirstOrDefault().Yield;
        }

        var index = points.FindIndex(point => point.Years >= time);
        if (index < 0)
        {
            return points[^1].Yield;
        }

        var before = points[index - 1];
        var after = points[index];
        return double.Lerp(before.Yield, after.Yield, (time - before.Years) / (after.Years - before.Years));
    }
}
