using RiskPipeline.Ingestion.Ore.Keys;
using RiskPipeline.Ingestion.Ore.Trades;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>
/// Takes the quotes of ORE's default curves, indices and securities. Each method returns what could not be honoured.
/// </summary>
internal sealed class OreCreditCurves(
    OreConfiguration configuration, OreQuotes quotes, OreYieldCurves curves, OreEntities entities)
{
    /// <summary>Takes a default curve as an entity with one curve, whatever name its quotes have.</summary>
    public List<string> Curve(string curveId)
    {
        var name = OreCreditKeys.EntityOf(curveId);
        var (curve, terms) = DefaultCurve(curveId);
        var currency = curve.Required("Currency").Value;
        var entity = entities.RowOf(name, curve);
        entity["currency"] = currency;
        terms.Expect("Type", "SpreadCDS", "ConvSpreadCDS", "HazardRate", "Price");

        // The discount curve hardly moves a curve that is quoted as spreads, so its own problems are not this curve's.
        curves.Discounting(currency);
        List<string> problems = [];
        var dayCountRatio = OreTerms.YearFraction(terms.Child("DayCounter"), quotes.AsOf, quotes.AsOf.AddDays(365));
        foreach (var (line, translation) in Translated(terms, problems))
        {
            var isHazardRate = translation.Key?.Kind == QuoteKind.HazardRate;
            quotes.Add(line, Renamed(translation, name) with { Convert = isHazardRate ? rate => rate * dayCountRatio : null });
        }

        TakeRecovery(terms, name, entity, problems);
        return problems.ConvertAll(problem => $"curve {curveId}: {problem}");
    }

    /// <summary>Takes an index's own spreads, unless ORE values it on its members' curves.</summary>
    public List<string> IndexSpreads(MarketNeed.IndexSpreads need)
    {
        if (need.HasMembers && configuration.EngineParameter("IndexCreditDefaultSwap", "Curve")?.Value != "Index")
        {
            return [];
        }

        var (_, terms) = DefaultCurve(need.CurveId);
        terms.Expect("Type", "SpreadCDS", "ConvSpreadCDS");
        List<string> problems = [];
        foreach (var (line, translation) in Translated(terms, problems))
        {
            var maturity = translation.Key?.Tenor is { } tenor ? Maturity(terms, tenor) : default;
            var key = new QuoteKey(QuoteKind.IndexSpread, need.Name, maturity) { CouponBp = need.CouponBp };
            quotes.Add(line, translation.Key is null ? translation : new(key));
        }

        TakeRecovery(terms, need.Name, entity: null, problems);
        return problems;
    }

    public List<string> BaseCorrelations(MarketNeed.BaseCorrelations need)
    {
        var surface = configuration.RequiredCurve("BaseCorrelations", "BaseCorrelation", need.Qualifier);
        var quoted = surface.Text("QuoteName") ?? surface.Text("CurveId");
        var lines = quotes.Matching($"*/BASE_CORRELATION/{quoted}/*")
            .Concat(quotes.Matching($"INDEX_CDS_TRANCHE/PRICE/{quoted}/*"))
            .Where(line => OreVolatilities.IsListed(surface, "Terms", line.Parts[3])).ToList();
        var hasOneTerm = lines.DistinctBy(line => line.Parts[3]).Count() == 1;
        foreach (var line in lines)
        {
            var keys = new OreCreditKeys([], quotes.ContextOf(line)) { CouponBp = need.CouponBp };
            var translation = Renamed(keys.Translate(line.Parts) ?? OreTranslation.Malformed, need.Name);

            // Correlations of one term serve every maturity.
            var isFlat = hasOneTerm && translation.Key?.Kind == QuoteKind.BaseCorrelation;
            quotes.Add(line, translation.Key is not { Tenor: { } term } key
                ? translation
                : new(key with { Tenor = isFlat ? Tenor.Until(need.Maturity) : Maturity(surface, term) }));
        }

        return [];
    }

    public List<string> Volatilities(MarketNeed.CdsVolatilities need)
    {
        var surface =
            configuration.RequiredCurve("CDSVolatilities", "CDSVolatility", OreCreditKeys.NameIn(need.CurveId), need.CurveId);
        surface.Expect("StrikeType", "Spread");
        var strikesInAUnit = surface.Number("StrikeFactor") ?? 1;
        var quoted = surface.Text("QuoteName") ?? surface.Text("CurveId");
        foreach (var line in quotes.Matching($"INDEX_CDS_OPTION/RATE_LNVOL/{quoted}/*"))
        {
            var parts = line.Parts;
            var strike = parts.Length > 4 ? CellText.Number(parts[^1]) : null;
            var key = new QuoteKey(QuoteKind.CdsVolatility, need.Name) { Strike = OreRow.BasisPoints(strike / strikesInAUnit) };
            quotes.Add(line, OreTranslation.WithTenor(key, strike is null ? parts[^1] : parts[^2]));
        }

        var hasSeveralTerms = surface.Children("Terms/Term").Count() > 1;
        return hasSeveralTerms ? [$"{need.Name}'s options take the volatilities of its first term"] : [];
    }

    /// <summary>Takes a bond's price. Without one, it names whatever ORE values the bond on and we do not.</summary>
    public List<string> Security(MarketNeed.Security need)
    {
        var security = configuration.Curve("Security", configuration.CurveId("Securities", need.SecurityId ?? ""));
        if (quotes.Find(security?.Text("PriceQuote")) is { } price)
        {
            quotes.Add(price, new(new(QuoteKind.CleanPrice, need.TradeId)));
            return [];
        }

        List<string> problems = [];
        var reference = configuration.CurveId("YieldCurves", need.ReferenceCurveId ?? "")
            ?? configuration.CurveId("IndexForwardingCurves", need.ReferenceCurveId ?? "");
        if (reference is not null && reference != curves.Roles.DiscountCurve(need.Currency)?.Text("CurveId"))
        {
            problems.Add($"it is discounted on the {need.Currency} discount curve, and not on {need.ReferenceCurveId}");
        }

        if (quotes.Find(security?.Text("SpreadQuote")) is { Value: not 0 })
        {
            problems.Add($"the spread of {need.SecurityId} is left out");
        }

        var ofIssuer = quotes.Find(DefaultCurve(need.CreditCurveId).Terms.Text("RecoveryRate"));
        if (quotes.Find(security?.Text("RecoveryRateQuote")) is { } recovery && recovery.Value != ofIssuer?.Value)
        {
            problems.Add($"it takes its issuer's recovery, and not that of {need.SecurityId}");
        }

        return problems;
    }

    private static OreTranslation Renamed(OreTranslation translation, string name) => translation.Key is { } key
        ? translation with { Key = key with { Name = name, Currency = null, Tier = null, DocClause = null } }
        : translation;

    /// <summary>
    /// A default curve, and the element with its terms. Of several configurations ORE tries the first in priority.
    /// </summary>
    private (OreNode Curve, OreNode Terms) DefaultCurve(string curveId)
    {
        var curve = configuration.RequiredCurve("DefaultCurves", "DefaultCurve", curveId);
        var preferred = curve.Children("Configurations/Configuration")
            .OrderBy(terms => CellText.Number(terms.Attribute("priority") ?? "")).ToList();
        return (curve, preferred.Find(terms => quotes.Listed(terms, []).Count > 0) ?? preferred.FirstOrDefault() ?? curve);
    }

    /// <summary>The end of an index's term, which counts from the start of its series.</summary>
    private Tenor Maturity(OreNode configured, Tenor term) =>
        Tenor.Until(term.Date ?? CdsDates.Maturity(configured.Date("StartDate") ?? quotes.AsOf, term));

    private IEnumerable<(OreLine Line, OreTranslation Translation)> Translated(OreNode terms, List<string> problems)
    {
        var coupon = OreRow.BasisPoints(terms.Number("RunningSpread"));
        foreach (var line in quotes.Listed(terms, problems))
        {
            var keys = new OreCreditKeys([], quotes.ContextOf(line)) { CouponBp = coupon };

            // The curve's configuration has chosen the quote, so its tier may be any text.
            var parts = line.Parts is [var instrument, var type, var name, _, .. var rest]
                ? [instrument, type, name, Tier.Senior, .. rest]
                : line.Parts;
            var translation = keys.Translate(parts) ?? OreTranslation.Malformed;
            if (OreTerms.Period(parts[^1]) is { Months: 0, Days: 0 } && parts[0] == "HAZARD_RATE")
            {
                continue;
            }

            if (translation.Key is null)
            {
                problems.Add($"{line.Key} is left out");
            }

            yield return (line, translation);
        }
    }

    /// <summary>ORE converts a quoted spread at the assumed recovery if there is one, and else at the curve's own.</summary>
    private void TakeRecovery(OreNode terms, string name, OreRow? entity, List<string> problems)
    {
        var key = new QuoteKey(QuoteKind.Recovery, name);
        var stated = terms.Text("RecoveryRate");
        var assumed = stated?.Split('/', 2) is [_, var rest] ? quotes.Find($"{OreCreditKeys.AssumedRecovery}/{rest}") : null;
        var line = quotes.Find(stated) ?? assumed;
        var recovery = line?.Value ?? (stated is null ? 0 : CellText.Number(stated));
        if (line is not null)
        {
            quotes.Add(line, new(key));
        }
        else if (recovery is not null)
        {
            quotes.Add(terms, key, OreRow.Percent(recovery)!.Value);
        }
        else
        {
            problems.Add($"the market has no {stated}");
        }

        if (terms.Text("Type") is "ConvSpreadCDS" or "Price")
        {
            entity?["standard_recovery_pct"] = OreRow.Percent(assumed?.Value ?? recovery);
        }
    }
}
