using RiskPipeline.Quant.Bonds;
using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Credit;
using static System.FormattableString;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>The equity-barrier model's fit to a CoCo's quoted price. Sensitivities and stresses hold it.</summary>
/// <param name="Barrier">The implied share price at which the bond converts.</param>
/// <param name="Spread">The discount spread that closes the gap if no barrier gives the price, and otherwise 0.</param>
/// <param name="Drift">The share's growth rate. It is held so that rates only discount, as they do for any bond.</param>
/// <param name="IssuerHazard">The hazard rate of the issuer's five-year CDS at the fit, or null if it has no curve.</param>
/// <param name="OwnSpread">The bond's spread to its next call or to maturity, whichever is lower.</param>
internal sealed record BarrierFit(double Barrier, double Spread, double Drift, double? IssuerHazard, double OwnSpread)
    : IPriceAnchor;

/// <summary>One quoted CoCo in the equity-barrier model of De Spiegeleer and Schoutens (2012), on today's market.</summary>
internal sealed class BarrierModel(Trade trade, CoCoPosition position, IInputs inputs)
{
    public const string Name = "equity_barrier";

    private const double BasisPoint = 1e-4;
    private const double MinimumHorizonYears = 1;
    private const int BenchmarkYears = 5;

    private readonly CoCo _coco = position.On(inputs.Date);

    private double SharePrice => inputs.Required(QuoteKind.SharePrice, trade.Name).Value;

    private DiscountCurve Rates => inputs.Need<DiscountCurve>(trade.Currency);

    private DiscountCurve ShareRates => inputs.Need<DiscountCurve>(new ReferenceName(trade.Name, inputs).Currency);

    private DateOnly NextRedemption => _coco.Terms.Ends(inputs.Date).First();

    /// <summary>The term of the share's drift and volatility, in years.</summary>
    private double Horizon => Math.Max(inputs.Date.YearsUntil(NextRedemption), MinimumHorizonYears);

    private double Volatility => OptionSpot.Volatility(trade.Name, Horizon, inputs);

    public CoCoValue Value(CoCoChange? change = null)
    {
        var fit = inputs.Need<BarrierFit>(trade.Id);
        var model = new EquityBarrierModel(SharePrice, Volatility, fit.Drift, Rates)
        {
            Spread = fit.Spread + SpreadSinceFit(fit, change?.WideningBp ?? 0),
        };
        return model.Value(_coco, fit.Barrier);
    }

    /// <summary>Implies the barrier from the quoted price.</summary>
    public BarrierFit Fit()
    {
        var mark = position.Mark
            ?? throw new UnusableInputException($"{trade.Id} needs a {QuoteKind.CleanPrice} in the model {Name}");
        var cleanPrice = mark.Value / 100;
        var sharePrice = SharePrice;
        var drift = ShareRates.ZeroRate(Horizon) - inputs.DividendYield(trade.Name, sharePrice);
        var (barrier, spread) = new EquityBarrierModel(sharePrice, Volatility, drift, Rates).Imply(_coco, cleanPrice);
        if (spread != 0)
        {
            inputs.Note(
                Status.Partial,
                Invariant($"no barrier on the share price gives {trade.Id}'s price: {spread / BasisPoint:0} bp are left"));
        }

        var ownSpread = new[] { NextRedemption, _coco.Terms.Maturity }
            .Min(end => new RedemptionYield(_coco.Terms, inputs.Date, end, cleanPrice / _coco.PayingFraction).Spread(Rates));
        var hasCurve = IssuerInputs.TryCurve(trade, inputs).Value is not null;
        return new(barrier, spread, drift, hasCurve ? IssuerHazard() : null, Math.Max(ownSpread, 0));
    }

    /// <summary>
    /// The move of the bond's discount spread since the fit. The bond recovers nothing, so that is the move of its issuer's
    /// hazard rate. If the issuer has no curve, a scenario's move applies to the bond's own spread.
    /// </summary>
    private double SpreadSinceFit(BarrierFit fit, double wideningBp)
    {
        if (fit.IssuerHazard is { } hazardAtFit)
        {
            return IssuerHazard() - hazardAtFit;
        }

        var move = position.Followed?.Spread ?? SpreadMove.None;
        return (move.Factor - 1) * fit.OwnSpread + (move.ShiftBp + wideningBp) * BasisPoint;
    }

    /// <summary>The five-year par spread over the loss given default.</summary>
    private double IssuerHazard()
    {
        var curve = IssuerInputs.Curve(trade, inputs);
        var maturity = CdsDates.Maturity(inputs.Date, Tenor.OfYears(BenchmarkYears));
        return BondPricer.ParSpread(maturity, curve, ShareRates) / (1 - curve.Recovery);
    }
}
