using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Prices a CoCo whose trigger is a capital ratio in the structural model of Rösler (2015). It adds what the market prices in an
/// AT1: coupon cancellation, the regulator's point of non-viability, and the issuer's choice whether to call.
/// </summary>
internal sealed class CapitalTriggerPricer
{
    /// <summary>The number of Gauss-Legendre nodes in the strip of trigger levels that replicates a partial write-down.</summary>
    private const int StripOrder = 5;

    /// <summary>No trigger level of that strip is below the stated one divided by this.</summary>
    private const double MaxLevelDivisor = 1000;

    /// <summary>Panels end where a report with an error of this many standard deviations would just reach a level.</summary>
    private static readonly double[] CutsInStdDevs = [-6, 0, 6];

    private readonly CoCo _coco;
    private readonly CoCoMarket _market;
    private readonly CoCoClaim _bond;
    private readonly DateOnly[] _dates;
    private readonly double _lowestRatio;
    private readonly double _equity;
    private readonly double _equityOverUsual;

    private CapitalTriggerPricer(CoCo coco, CoCoMarket market, CoCoClaim bond)
    {
        _coco = coco;
        _market = market;
        _bond = bond;
        _dates = [Today, .. market.RequiredReporting.Dates(Today).TakeWhile(date => date <= coco.Terms.Maturity)];
        _lowestRatio = coco.LowestReading ?? market.RequiredReporting.LastRatio;
        _equity = market.Bank.Equity;
        _equityOverUsual = market.RequiredReporting.EquityOverUsual(coco.Trigger.Level);
    }

    private DateOnly Today => _market.Rates.Today;

    private CapitalRatioModel RatioModel => _market.RequiredReporting.Model;

    /// <summary>The value of what is due after today. Its probabilities run to the next call, or else to maturity.</summary>
    public static CoCoValue Value(CoCo coco, CoCoMarket market)
    {
        Require.That(coco.Trigger is CapitalTrigger, "this pricer needs a trigger on the capital ratio");
        var bond = CoCoClaim.Of(coco.Terms, market.Rates);
        return bond.Flows.Count == 0
            ? CoCoValue.Redeemed(coco.Terms.Maturity)
            : new CapitalTriggerPricer(coco, market, bond).Value();
    }

    private CoCoValue Value()
    {
        var level = _coco.Trigger.Level;
        var isBreached = _lowestRatio <= level;
        var stated = isBreached ? null : Induction(level, _coco.NonViability);
        var whole = isBreached ? null : WithProceeds(_bond, level);
        var converting = stated is null ? Proceeds(sharesOverToday: 1) : stated.Value(whole!);
        var residual = _coco.Conversion.Remaining;
        var price = _coco.Conversion switch
        {
            PartialWriteDown partial => StripValue(partial.Depth),
            _ when residual > 0 => double.Lerp(converting, Induction(trigger: 0, nonViability: 0).Value(_bond), residual),
            _ => converting,
        };

        var end = _bond.NextRedemption().Date;
        return new(stated is null ? ConversionMeans.Certain(isConverted: true) : Means(stated, end))
        {
            DirtyPrice = price,

            // A bond that is worth less than its accrued interest trades flat, so its clean price is not negative.
            Accrued = Math.Min((_coco with { LowestReading = _lowestRatio }).Accrued(Today), price),
            End = end,
            IsBreached = isBreached,
            ExtensionProbability = stated?.ExtensionProbability(whole!),
        };
    }

    /// <summary>
    /// A partial write-down is an even strip of full ones at lower trigger levels. Those that are already breached are worth 0.
    /// </summary>
    private double StripValue(double depth)
    {
        var top = _coco.Trigger.Level;
        var bottom = top - depth;
        if (_lowestRatio <= bottom)
        {
            return 0;
        }

        var (levels, weights) = GaussLegendre.Panels([bottom, Math.Min(_lowestRatio, top)], StripOrder);
        double WrittenOffAt(double level) => Induction(Math.Max(level, top / MaxLevelDivisor), _coco.NonViability).Value(_bond);
        return levels.Zip(weights, (level, weight) => weight / depth * WrittenOffAt(level)).Sum();
    }

    /// <summary>The bond with what its conversion pays, and what a default before that pays.</summary>
    private CoCoClaim WithProceeds(CoCoClaim bond, double trigger)
    {
        double AtDistance(double distance) => Proceeds(SharesOverToday(distance));
        var atDefault = _coco.Conversion is CashConversion { AlsoAtDefault: true } cash ? cash.Residual : 0;
        var barrier = Barrier(trigger, _coco.NonViability);
        return bond with
        {
            AtBreach = AtDistance,
            AtBarrier = barrier > 0 ? AtDistance(barrier) : atDefault,
            AtSuddenDefault = atDefault,
        };
    }

    private ConversionMeans Means(CoCoInduction induction, DateOnly end)
    {
        var barrier = Barrier(_coco.Trigger.Level, _coco.NonViability);
        double AtConversion(Func<double, double> ofDistance) => induction.Value(
            CoCoClaim.Until(end) with { AtBreach = ofDistance, AtBarrier = barrier > 0 ? ofDistance(barrier) : 0 });
        return new(
            Converted: () => AtConversion(_ => 1),
            Unconverted: () => induction.Value(CoCoClaim.Until(end, amount: 1)),
            Shares: () => AtConversion(SharesOverToday),
            Assets: () => AtConversion(Math.Exp));
    }

    private double Proceeds(double sharesOverToday) =>
        _coco.Conversion.Proceeds(() => sharesOverToday * _market.RequiredSharePrice);

    /// <summary>
    /// The share price at a distance to default, over today's. Today's is taken to go with the bank's usual capital ratio. If it
    /// went with the last one, a weak report would raise the price of the shares at the trigger.
    /// </summary>
    private double SharesOverToday(double distance) => _equityOverUsual * _market.Bank.Firm.Equity(distance) / _equity;

    /// <summary>The distance at which the bond converts without waiting for a report, or 0 if only a default ends it.</summary>
    private double Barrier(double trigger, double nonViability)
    {
        var ratio = Math.Max(nonViability, _coco.Trigger is AssetTrigger ? trigger : 0);
        return ratio > 0 ? RatioModel.TriggerDistance(ratio) : 0;
    }

    /// <summary>The induction for a trigger ratio and a point of non-viability, either of which is 0 if there is none.</summary>
    private CoCoInduction Induction(double trigger, double nonViability)
    {
        var tested = _coco.Trigger is AccountingTrigger ? trigger : 0;
        var threshold = _coco.DistributionThreshold;
        if (tested > 0)
        {
            // This call refuses a trigger ratio that no report could exceed.
            RatioModel.TriggerDistance(tested);
        }

        // The probability of a report below a ratio is nearly a step function, so it gets its own panels.
        var steps = from ratio in new[] { tested, threshold }
                    where ratio > 0
                    from stdDevs in CutsInStdDevs
                    select RatioModel.TriggerDistance(ratio, stdDevs);
        var kinks = _coco.Conversion.Kinks(_market with { SharePrice = _equityOverUsual * _market.SharePrice });
        var bank = _market.Bank;
        var barrier = Barrier(trigger, nonViability);
        var lattice = new BarrierLattice(bank.Firm.Motion, barrier, bank.Distribution.On, _dates, [.. steps, .. kinks]);
        Func<double, double> Below(double ratio) => distance => ratio > 0 ? RatioModel.BreachProbability(ratio, distance) : 0;
        return new(lattice, JumpSurvival)
        {
            BreachProbability = Below(tested),
            CancellationProbability = Below(threshold),
            AreCouponsStopped = _coco.StopsCouponsAt(_market.RequiredReporting.LastRatio),
        };
    }

    private double JumpSurvival(DateOnly date) => _market.JumpSurvival(Today.YearsUntil(date));
}
