using System.Runtime.InteropServices;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>Adds up the official figures of trades and netting sets, in the reporting currency.</summary>
/// <param name="commonCaveats">The caveats that every total carries.</param>
/// <param name="fx">The exchange rates, if they are not those of the inputs.</param>
internal sealed class Sums(IInputs inputs, IReadOnlyList<Caveat> commonCaveats, FxRates? fx = null)
{
    private readonly string _currency = inputs.ReportingCurrency();
    private readonly FxRates _fx = fx ?? new(inputs);
    private readonly Rollup _rollup = new(inputs);

    /// <summary>
    /// The figures that are not yet valued. A total that has none of its parts yet is absent, and one that lacks some is partial.
    /// </summary>
    public PendingFigures Unvalued { get; init; }

    /// <summary>Computes every total that the figures count in.</summary>
    /// <param name="figures">
    /// The figures, in an order that is the same on every run, because a sum's last bits depend on it.
    /// </param>
    public List<Figure> Of(IEnumerable<Figure> figures)
    {
        var sums = _rollup.RequiredTotals.ToDictionary(total => new RollupTarget(total), _ => default(Sum));
        var problems = new HashSet<(Total Total, PartProblem Problem)>();
        List<Figure> tradeValues = [];
        foreach (var figure in figures)
        {
            if (figure is { Scope: Scope.Trade, Measure: Measure.Pv })
            {
                tradeValues.Add(figure);
            }

            foreach (var target in _rollup.Of(figure))
            {
                // The rate is read here, so that totals do not depend on the currency of a figure that counts in none.
                var rate = _fx[figure.Currency ?? _currency, _currency];
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, target with { Sign = 1 }, out _);
                if (rate.Value is [var fxRate])
                {
                    sum = sum.Plus(figure, target.Sign, fxRate);
                }

                if (PartProblem.Of(figure, rate) is { } problem)
                {
                    problems.Add((target.Total, problem));
                }
            }

            if (figure.Status == Status.Failed)
            {
                foreach (var total in _rollup.LeftIncompleteBy(figure))
                {
                    problems.Add((total, new(Status.Failed, figure.Id, [])));
                }
            }
        }

        var problemsOf = problems.ToLookup(pair => pair.Total, pair => pair.Problem);
        var unnettedTrades = NettingSet.TradesOutside(tradeValues, inputs.Read(Trade.All), inputs.Date);
        var totals = sums.ToLookup(entry => entry.Key.Total);

        // The whole book's risky value is its value less its adjustments, and so needs both.
        bool IsAwaited(Total total) => total is { Scope: Scope.Book, Measure: Measure.RiskyPv }
            ? IsAwaited(total with { Measure = Measure.Pv }) || IsAwaited(total with { Measure = Measure.Bccva })
            : Unvalued.Affects(total.Measure) && !HasValue(totals[total]) && !problemsOf.Contains(total);
        return
        [
            .. from parts in totals
               let total = parts.Key
               where !IsAwaited(total)
               from row in Rows(total, parts, problemsOf[total], IsBookCounterpartyRisk(total) ? unnettedTrades : [])
               select row,
        ];
    }

    private static bool HasValue(IEnumerable<KeyValuePair<RollupTarget, Sum>> parts) => parts.Any(part => part.Value.HasValue);

    private static bool IsBookCounterpartyRisk(Total total) => total is { Scope: Scope.Book, Id: Trade.WholeBook }
        && total.Measure != Measure.Pv
        && (Measure.Values.Contains(total.Measure) || Measure.OfAdjustments.ContainsKey(total.Measure));

    /// <summary>
    /// The rows of a total and of its parts. They share their caveats, since what is missing may belong in any of them.
    /// </summary>
    private IEnumerable<Figure> Rows(
        Total total, IEnumerable<KeyValuePair<RollupTarget, Sum>> parts, IEnumerable<PartProblem> problems, Caveat[] omissions)
    {
        List<Caveat> caveats =
            [.. Unvalued.Caveats(total.Measure), .. commonCaveats, .. PartProblem.Caveats(problems), .. omissions];
        if (!HasValue(parts) && problems.Any())
        {
            caveats.Add(new(Status.Failed, "no part of it has a value"));
        }

        var isSplitByTenor = parts.Any(part => part.Key.Bucket is not (null or Rollup.AllTenors));
        return
            from part in parts
            where isSplitByTenor || part.Key.Bucket != Rollup.AllTenors
            orderby part.Key.RiskFactor is not null, Names.Key(part.Key.RiskFactor ?? ""), SortDate(part.Key.Bucket)
            select new Figure(total.Scope, total.Id, total.Measure, part.Value.Value)
            {
                RiskFactor = part.Key.RiskFactor,
                Bucket = part.Key.Bucket,
                StdError = part.Value.StdError,
                Currency = _currency,
            }.WithCaveats(caveats);
    }

    /// <summary>Orders buckets by their maturity, with the whole figure first and buckets that are not tenors last.</summary>
    private DateOnly SortDate(string? bucket) =>
        bucket is null ? DateOnly.MinValue : Tenor.TryParse(bucket)?.After(inputs.Date) ?? DateOnly.MaxValue;

    private readonly record struct Sum(double Value, double? StdError, bool HasValue)
    {
        public Sum Plus(Figure figure, int sign, double fxRate)
        {
            if (figure.Value is not { } value)
            {
                return this;
            }

            // Netting sets share their random numbers, so their standard errors are added as if perfectly correlated.
            var stdError = figure.StdError is { } error ? (StdError ?? 0) + fxRate * error : StdError;
            return new(Value + sign * fxRate * value, stdError, HasValue: true);
        }
    }

    /// <summary>What is not ok about one part of a total, or about the exchange rate at which it counts.</summary>
    private sealed record PartProblem(Status Status, string Id, IReadOnlyList<Caveat> RateCaveats)
    {
        public static PartProblem? Of(Figure figure, Outcome<double[]> rate)
        {
            if (rate.Value is null)
            {
                return new(Status.Failed, figure.Id, rate.Caveats);
            }

            return figure.Status != Status.Ok || rate.Caveats.Count > 0 ? new(figure.Status, figure.Id, rate.Caveats) : null;
        }

        public static IEnumerable<Caveat> Caveats(IEnumerable<PartProblem> problems)
        {
            // A missing exchange rate fails only the parts in that currency, so the total is partial.
            var ofRates = problems.SelectMany(problem => problem.RateCaveats)
                .Select(caveat => caveat.Status == Status.Failed ? caveat with { Status = Status.Partial } : caveat).Distinct();
            var ofParts = problems.Where(problem => problem.Status != Status.Ok).OrderBy(problem => problem.Id, Names.Comparer)
                .Select(problem => (problem.Status, problem.Id)).OfTotal();
            return ofRates.Concat(ofParts);
        }
    }
}
