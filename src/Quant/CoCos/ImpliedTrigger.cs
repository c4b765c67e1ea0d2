using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.CoCos;

/// <summary>The trigger level at which the structural model gives a CoCo's quoted price.</summary>
internal static class ImpliedTrigger
{
    private const double Accuracy = 1e-8;
    private const double MaxFractionOfLatest = 0.999;
    private const double MinFractionOfStated = 0.001;

    /// <summary>A level that is not yet reached, or null if none gives the price. Higher levels are tried first.</summary>
    public static double? Solve(CoCo coco, CoCoMarket market, double cleanPrice)
    {
        var unbreached = coco with { LowestReading = null };
        double Excess(double level) =>
            (unbreached with { Trigger = coco.Trigger with { Level = level } }).Value(market).CleanPrice - cleanPrice;

        var highest = MaxFractionOfLatest * coco.Trigger.Latest(market);
        var stated = Math.Min(coco.Trigger.Level, highest);
        return Root.Between(Excess, stated, highest, Accuracy)
            ?? Root.Between(Excess, MinFractionOfStated * stated, stated, Accuracy);
    }
}
