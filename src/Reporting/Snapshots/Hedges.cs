using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>
/// How much protection to buy on each name, to cancel the CS01 of its trades, that of CVA, or what the hedges held leave of that.
/// A trade that is held to hedge CVA counts only in the last, or the first would propose to sell it again.
/// The rows with a tenor cancel every bucket between them. The row without one is the alternative: the five-year contract that
/// cancels the parallel shift alone.
/// </summary>
internal static class Hedges
{
    // A name's hedge_cs01 is the CS01 of protection on this notional.
    private const double ContractNotional = 1e6;

    // More CVA is a loss, so its hedge has the CS01's own sign.
    private static readonly (string Risk, string Hedge, int Sign)[] Kinds =
    [
        (Measure.Cs01, Measure.HedgeNotional, -1),
        (Measure.CvaCs01, Measure.CvaHedgeNotional, 1),
        (Measure.OfNet(Measure.Cs01), Measure.NetHedgeNotional, -1),
    ];

    public static List<Figure> Of(IEnumerable<Figure> figures, IInputs inputs)
    {
        var fx = new FxRates(inputs);
        var names = figures
            .Where(figure => figure.Scope == Scope.Name)
            .GroupBy(figure => figure.Id, Names.Comparer);
        return
        [
            .. from name in names
               let byMeasure = name.ToLookup(figure => figure.Measure)
               from kind in Kinds
               let risks = kind.Risk == Measure.Cs01 ? WithoutCvaHedges(byMeasure) : [.. byMeasure[kind.Risk]]
               from hedge in OfName(risks, [.. byMeasure[Measure.HedgeCs01]], kind.Sign, fx, inputs.Date)
               select hedge with { Measure = kind.Hedge },
        ];
    }

    /// <summary>A name's CS01, whole and by bucket, less that of the trades that are held to hedge CVA.</summary>
    private static List<Figure> WithoutCvaHedges(ILookup<string, Figure> byMeasure)
    {
        var held = byMeasure[Measure.OfHedgesHeld(Measure.Cs01)].ToLookup(part => (part.RiskFactor, part.Bucket));
        return
        [
            .. from risk in byMeasure[Measure.Cs01]
               select risk with { Value = risk.Value - held[(risk.RiskFactor, risk.Bucket)].Sum(part => part.Value) },
        ];
    }

    private static IEnumerable<Figure> OfName(List<Figure> risks, List<Figure> contracts, int sign, FxRates fx, DateOnly today)
    {
        if (risks.Find(IsParallel) is not { } risk || contracts.Find(IsParallel) is not { } fiveYears)
        {
            return [];
        }

        var rate = fx[risk.Currency!, fiveYears.Currency!];
        var notionalPerContract = rate.Value?[0] * ContractNotional;
        Figure Hedge(HedgeSize size, IEnumerable<Figure> sources)
        {
            var hedge = risk with
            {
                Bucket = size.Tenor,
                Currency = fiveYears.Currency,
                Value = sign * notionalPerContract * size.Contracts,
                StdError = notionalPerContract * size.StdError,
            };
            return hedge.WithCaveats([.. sources.SelectMany(source => source.Caveats()).Distinct(), .. rate.Caveats]);
        }

        var parallel = new HedgeSize(Tenor: null, risk.Value / fiveYears.Value, risk.StdError / fiveYears.Value);
        var byTenor = TenorHedges.Solve(risks.FindAll(HasTenor), contracts.FindAll(HasTenor), today);
        return [Hedge(parallel, [risk, fiveYears]), .. byTenor.Select(size => Hedge(size, [risk, .. contracts]))];
    }

    private static bool IsParallel(Figure figure) => figure is { RiskFactor: null, Bucket: null };

    private static bool HasTenor(Figure figure) => figure.Bucket is not null;
}
