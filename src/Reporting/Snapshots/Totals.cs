using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>Sums the official figures of each book, and of the whole, in the reporting currency.</summary>
internal sealed class Totals(IInputs inputs)
{
    private static readonly string[] OfTrades = [Measure.Pv, Measure.CleanPv, Measure.Accrued, Measure.CashFlow, Measure.Cs01];
    private static readonly string[] OfNettingSets = [Measure.Cva, Measure.Dva, Measure.Bccva];

    private readonly string _currency = inputs.ReportingCurrency();
    private readonly Dictionary<string, Outcome<double[]>> _fxRates = [];

    /// <param name="gaps">What is known to be missing from the figures.</param>
    public static Evaluation Evaluate(Evaluator evaluator, IEnumerable<Figure> figures, params Caveat[] gaps) =>
        evaluator.Compute(
            new("totals"), inputs => new Totals(inputs).Sum(figures, [.. gaps, .. inputs.Get<Plan>("").Caveats]).ToArray());

    private IEnumerable<Figure> Sum(IEnumerable<Figure> figures, IReadOnlyList<Caveat> planning)
    {
        // In one order, because a sum's last bits depend on it.
        var parts = figures.Where(figure => figure is { Official: true, RiskFactor: null, Bucket: null })
            .OrderBy(figure => figure.Id, Names.Comparer).ToLookup(figure => (figure.Scope, figure.Measure));
        Figure Total(string id, string measure, IEnumerable<(Figure, int)> terms) =>
            Add(new(Scope.Book, id, measure), terms, planning);
        IEnumerable<(Figure Part, int Sign)> Terms(string scope, string measure, int sign = 1) =>
            parts[(scope, measure)].Select(part => (part, sign));

        return
        [
            .. OfTrades.Select(measure => Total(Trade.WholeBook, measure, Terms(Scope.Trade, measure))),
            .. OfNettingSets.Select(measure => Total(Trade.WholeBook, measure, Terms(Scope.NettingSet, measure))),
            Total(
                Trade.WholeBook,
                Measure.RiskyPv,
                [.. Terms(Scope.Trade, Measure.Pv), .. Terms(Scope.NettingSet, Measure.Bccva, -1)]),
            .. from measure in OfTrades
               from book in Terms(Scope.Trade, measure).Where(term => term.Part.Book is not null)
                   .GroupBy(term => term.Part.Book!, Names.Comparer)
               select Total(book.Key, measure, book),
        ];
    }

    private Figure Add(Figure total, IEnumerable<(Figure Part, int Sign)> terms, IReadOnlyList<Caveat> planning)
    {
        var (sum, noise, caveats, flagged) = (0.0, (double?)null, planning.ToList(), new List<(Status Status, string Id)>());
        foreach (var (part, sign) in terms)
        {
            var fx = FxRate(part.Currency ?? _currency);
            caveats.AddRange(
                fx.Caveats.Select(caveat => caveat.Status == Status.Failed ? caveat with { Status = Status.Partial } : caveat));
            flagged.Add((fx.Value is null ? Status.Failed : part.Status, part.Id));
            if (fx.Value is [var rate])
            {
                sum += sign * rate * (part.Value ?? 0);

                // Netting sets share their random numbers, so their errors are added as if they moved together.
                noise = part.StdError is { } error ? (noise ?? 0) + rate * error : noise;
            }
        }

        caveats.AddRange(flagged.OfTotal());
        return (total with { Value = sum, StdError = noise, Currency = _currency }).Under(caveats);
    }

    private Outcome<double[]> FxRate(string currency) => _fxRates.TryGetValue(currency, out var known)
        ? known
        : _fxRates[currency] = inputs.Attempt<double[]>(currency, own => [own.FxRate(currency, _currency)]);
}
