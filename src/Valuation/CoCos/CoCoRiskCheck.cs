using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>Labels a CoCo's risk with the model that gave it, and flags the sensitivities that nobody should hedge on.</summary>
internal static class CoCoRiskCheck
{
    /// <summary>A sensitivity below this fraction of the notional has no sign to speak of.</summary>
    private const double Negligible = 1e-6;

    /// <summary>The sign that each measure has for the holder of any bond that absorbs losses.</summary>
    private static readonly Dictionary<string, int> HoldersSign = new()
    {
        [Measure.Cs01] = -1,
        [Measure.EquityDelta] = 1,
        [Measure.EquityVega] = -1,
        [Measure.JumpToDefault] = -1,
    };

    /// <summary>The sensitivities to parameters that only the structural model has.</summary>
    private static readonly string[] StructuralMeasures =
        [Measure.AssetVega, Measure.TriggerSensitivity, Measure.ReportNoiseSensitivity];

    /// <summary>
    /// Reviews the figures of a step of sensitivities, and passes any others through. A measure with the wrong sign is partial in
    /// all its buckets, and so is an equity delta that has no share history behind it.
    /// </summary>
    public static IEnumerable<Figure> Reviewed(Trade trade, List<Figure> figures, IInputs inputs)
    {
        if (!figures.Exists(figure => figure is { Measure: Measure.Cs01 or Measure.DiscountIr01, Value: not (0 or null) }))
        {
            return figures;
        }

        var position = new CoCoPosition(trade, inputs);
        var model = CoCoModels.Of(trade, position, inputs);
        var wrongMeasures = figures.Where(figure => HasWrongSign(figure, trade)).Select(figure => figure.Measure).ToHashSet();
        Figure Review(Figure figure)
        {
            if (wrongMeasures.Contains(figure.Measure))
            {
                return AsPartial(
                    figure,
                    $"{trade.Id}'s {figure.Measure}, or a bucket of it, has the wrong sign for a bond, "
                    + "as it can if conversion pays more than the bond is worth");
            }

            var isBlind = figure.Measure == Measure.EquityDelta && !position.IsQuoted
                && StructuralModel.LacksShareHistory(trade.Name, inputs);
            return isBlind
                ? AsPartial(figure, $"{trade.Name} has no earlier share_price, so its shares do not move its assets")
                : figure;
        }

        return figures.Where(figure => model == StructuralModel.Name || !StructuralMeasures.Contains(figure.Measure))
            .Select(figure => Review(figure) with { Model = model });
    }

    private static bool HasWrongSign(Figure figure, Trade trade) =>
        HoldersSign.GetValueOrDefault(figure.Measure) * figure.Value / trade.Position < -Negligible;

    private static Figure AsPartial(Figure figure, string reason) =>
        figure.WithCaveats([new(Status.Partial, reason), .. figure.Caveats()]);
}
