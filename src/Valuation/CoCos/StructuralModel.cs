using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>The structural model's fit to a CoCo's quoted price. Sensitivities and stresses hold it.</summary>
/// <param name="HazardMultiple">
/// The bond's basis to the CDS: the multiple of the bank's hazard rates that gives the price, or null if none does.
/// </param>
/// <param name="GapPoints">The model's clean price before the fit less the quoted one.</param>
/// <param name="MarketCap">The bank's market cap at the fit.</param>
internal sealed record StructuralFit(double? HazardMultiple, double GapPoints, double MarketCap) : IPriceAnchor;

/// <summary>One CoCo in the structural model with noisy asset information, on today's market.</summary>
internal sealed class StructuralModel(Trade trade, CoCoPosition position, IInputs inputs)
{
    public const string Name = "noisy_assets";

    /// <summary>A gap of more points than this between the model and a quoted price is too large to be a basis.</summary>
    private const double MaximumGap = 10;

    private const double MaxHazardMultiple = 100;
    private const int MonthsBetweenReports = 3;

    /// <summary>A capital ratio that comes up to this many days before a report is due is taken to be that report.</summary>
    private const int EarlyDays = 7;

    /// <summary>Below this fraction of the bank's usual equity, the share price at conversion may be understated.</summary>
    private const double DepletedEquity = 0.75;

    /// <summary>The asset volatility that reprices a CDS grows with about this power of its hazard rate.</summary>
    private const double VolatilityPerHazard = 0.2;

    public CoCo CoCo { get; } = position.On(inputs.Date);

    private bool HasMarketTrigger => CoCo.Trigger is MarketTrigger;

    private bool DependsOnShares => CoCo.Conversion is SharesAtFixedPrice or SharesAtTriggerPrice { Floor: not null };

    private CurveFit Bank => HasMarketTrigger ? inputs.Need<ListedBank>(trade.Name).Fit : inputs.Need<CurveFit>(trade.Name);

    /// <summary>Whether the filter has no earlier share price to compare today's with.</summary>
    public static bool LacksShareHistory(string name, IInputs inputs) =>
        inputs.Read(QuoteFamily.SharePrice.Earlier(name)).Count == 0;

    /// <summary>Values the bond, from the fit to its quoted price if it has one.</summary>
    public CoCoValue Value(CoCoChange? change = null)
    {
        var market = position.IsQuoted ? FittedMarket(inputs.Need<StructuralFit>(trade.Id)) : UnfittedMarket();
        var (coco, changed) = change?.Structural?.Invoke(CoCo, market) ?? (CoCo, market);
        var value = coco.Value(changed);
        NoteLimits(value, market);
        return value;
    }

    /// <summary>The market as the bank's quotes give it, without the bond's own price.</summary>
    public CoCoMarket UnfittedMarket() => Market(Bank, hazardMultiple: 1);

    /// <summary>Fits the model to the quoted price. If no multiple gives that price, the model stays as it is.</summary>
    public StructuralFit Fit()
    {
        var mark = position.Mark ?? throw new UnusableInputException($"{trade.Id} has no {QuoteKind.CleanPrice}");
        var bank = Bank;
        double Shortfall(double logMultiple) => mark.Value - 100 * CoCo.Value(Market(bank, Math.Exp(logMultiple))).CleanPrice;
        var gap = -Shortfall(0);
        var limit = Math.Log(MaxHazardMultiple);
        var root = Root.OfRising(Shortfall, guess: 0, step: 0.5, (-limit, limit), accuracy: 1e-9);
        if (root is null || Math.Abs(gap) > MaximumGap)
        {
            var verdict = root is null ? "no basis to the CDS closes that gap" : "so wide a basis to the CDS is doubtful";
            inputs.Note(
                Status.Partial,
                Invariant($"the model of {trade.Id} is {Math.Abs(gap):0.#} points from its price, and {verdict}"));
        }

        return new(root is { } log ? Math.Exp(log) : null, gap, bank.Model().Equity);
    }

    private CoCoMarket FittedMarket(StructuralFit fit)
    {
        var bank = Bank;
        var market = Market(bank, fit.HazardMultiple ?? 1);
        if (market.Reporting is not { Model: var (intercept, slope, noise) } reporting || !LacksShareHistory(trade.Name, inputs))
        {
            return market;
        }

        // The filter cannot see this move of the shares, so it is applied to the capital that they stand for.
        var logEquityGrowth = bank.ShareElasticity * Math.Log(market.Bank.Equity / fit.MarketCap);
        return market with { Reporting = reporting with { Model = new(intercept + slope * logEquityGrowth, slope, noise) } };
    }

    /// <summary>Gathers the market data that this CoCo's trigger and conversion need, and no more.</summary>
    private CoCoMarket Market(CurveFit quoted, double hazardMultiple)
    {
        var bank = hazardMultiple == 1 ? quoted : quoted.WithHazardsTimes(hazardMultiple);
        var market = new CoCoMarket(bank.Model(), inputs.Need<DiscountCurve>(trade.Currency))
        {
            JumpSurvival = bank.JumpSurvival(),
            Reporting = HasMarketTrigger ? null : Reporting(),
            SharePrice = HasMarketTrigger || DependsOnShares ? inputs.Required(QuoteKind.SharePrice, trade.Name).Value : null,
        };
        return HasMarketTrigger ? WithShareDynamics(market, hazardMultiple) : market;
    }

    /// <summary>
    /// Adds what drives the simulated shares. A quoted share volatility is a floor on that of the assets. The signal is not
    /// fitted to it, as it is for options, since a wider spread would then weaken the signal and could lift the price.
    /// </summary>
    private CoCoMarket WithShareDynamics(CoCoMarket market, double hazardMultiple)
    {
        var stated = inputs.Need<ListedBank>(trade.Name).StatedSignalStrength;
        var dynamics = new ShareDynamics(stated ?? new FirmSettings().SignalStrength, DividendYield: 0);
        market = market with { Simulation = dynamics.Simulation(inputs.Settings().SimulationPaths) };
        if (stated is not null)
        {
            return market;
        }

        if (OptionSpot.LongestExpiry(trade.Name, inputs) == 0)
        {
            const string Remedy = "supply a put_price or an equity_vol_pct";
            inputs.Note(
                Status.Repaired, $"{trade.Name}'s share volatility comes from its CDS alone, and is likely too low: {Remedy}");
            return market;
        }

        // Asset volatility = share volatility × equity / assets.
        var bank = market.Bank;
        var shareVolatility = OptionSpot.Volatility(trade.Name, Math.Max(inputs.Date.YearsUntil(CoCo.Terms.Maturity), 1), inputs);
        var equityRatio = bank.Mean(distance => 1 - Math.Exp(-distance));
        var floor = shareVolatility * equityRatio * Math.Pow(hazardMultiple, VolatilityPerHazard);
        return market with { Bank = new(bank.Firm.WithVolatility(Math.Max(bank.Firm.Volatility, floor)), bank.Distribution) };
    }

    /// <summary>The model of the bank's reported capital ratio, with its last report and the announced report dates.</summary>
    private CapitalReporting Reporting()
    {
        var last = inputs.Required(QuoteKind.CapitalRatio, trade.Name);
        var fit = inputs.Need<CapitalRatioFit>(trade.Name);

        // A ratio that is sent between two reports does not postpone the next one.
        var lastDue = Enumerable.InfiniteSequence(0, MonthsBetweenReports)
            .Select(Accounts.Latest(trade.Name, inputs).Date.AddMonths)
            .TakeWhile(date => date <= last.Date.AddDays(EarlyDays))
            .LastOrDefault(last.Date);
        return new(fit.Model, lastDue < last.Date ? lastDue : last.Date, last.Value / 100)
        {
            Announced = Accounts.AnnouncedReports(trade.Name, inputs),
            UsualRatio = fit.UsualRatio,
        };
    }

    /// <summary>Adds a caveat wherever what the model leaves out matters.</summary>
    private void NoteLimits(CoCoValue value, CoCoMarket market)
    {
        if (HasMarketTrigger && CoCo.Terms.Calls is not null)
        {
            inputs.Note(
                Status.Partial,
                $"priced to redemption on {value.End.ToIso()}, the worst date for the holder; under a market trigger "
                + "the model leaves out coupon cancellation, the regulator and the issuer's choice when to call");
        }

        if (DependsOnShares && !value.IsBreached && market.Reporting?.EquityOverUsual(CoCo.Trigger.Level) < DepletedEquity)
        {
            inputs.Note(
                Status.Partial,
                $"{trade.Name}'s capital is far below its usual level; if its shares already reflect that, "
                + $"{trade.Id} converts into more value than the model gives it");
        }
    }
}
