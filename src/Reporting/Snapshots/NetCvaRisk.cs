using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>
/// Sets the risk of CVA against that of the trades that are held to hedge it. More CVA is a loss, so the net risk is the hedges'
/// less CVA's, and is positive if we gain.
/// </summary>
internal static class NetCvaRisk
{
    /// <summary>The <c>held_</c> and <c>net_</c> sensitivities of the book, and of each name and index.</summary>
    /// <param name="figures">The figures of trades, with the totals. The result is empty if no trade is a hedge.</param>
    public static List<Figure> Of(IReadOnlyList<Figure> figures, IInputs inputs, PendingFigures unvalued)
    {
        var hedges = HedgeIds(inputs);
        if (hedges.Count == 0 || inputs.Settings().Sensitivities == SensitivityDetail.None)
        {
            return [];
        }

        var ofHedges = figures.Where(figure => figure.Scope == Scope.Trade && hedges.Contains(figure.Id));
        var held = new Sums(inputs, []) { Unvalued = unvalued }.Of(ofHedges)
            .FindAll(total => IsInView(total) && Measure.Sensitivities.Contains(total.Measure));
        var ofCva = figures.Where(total => IsInView(total) && Measure.OfAdjustments.TryGetValue(total.Measure, out var risk)
            && total.Measure == Measure.OfCva(risk));
        var losses = ofCva.Select(total => total.Amount(Measure.OfAdjustments[total.Measure], -total.Value));
        return
        [
            .. held.Select(total => total with { Measure = Measure.OfHedgesHeld(total.Measure) }),
            .. losses.Concat(held).GroupBy(Key).Select(Net),
        ];
    }

    /// <summary>The ids of the trades that are held to hedge CVA.</summary>
    public static HashSet<string> HedgeIds(IInputs inputs) => inputs.Read(Trade.All)
        .Where(trade => trade.Cells.Has(Trade.CvaHedgeColumn)).Select(trade => trade.Id).ToHashSet(Names.Comparer);

    // The book's credit risks are split by tenor for trades and by name for CVA, so only their wholes can be set side by side.
    private static bool IsInView(Figure total) => total switch
    {
        { Scope: Scope.Name or Scope.Index } => true,
        { Scope: Scope.Book, Id: Trade.WholeBook } => total is { RiskFactor: null, Bucket: null }
            || Measure.CurrencySensitivities.Contains(Measure.OfAdjustments.GetValueOrDefault(total.Measure, total.Measure)),
        _ => false,
    };

    private static object Key(Figure total) =>
        (total.Scope, Names.Key(total.Id), total.Measure, Names.Key(total.RiskFactor ?? ""), total.Bucket);

    private static Figure Net(IEnumerable<Figure> parts)
    {
        var first = parts.First();
        return first.Amount(Measure.OfNet(first.Measure), parts.Sum(part => part.Value))
            .WithCaveats([.. parts.SelectMany(part => part.Caveats()).Distinct()]);
    }
}
