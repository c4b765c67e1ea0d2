using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>A netting set's value, and what the risk of either party's default takes from it.</summary>
internal sealed class NettingSetStep(IEnumerable<Product> products) : FigureStep("netting-set", Stage.SlowValuation)
{
    public const string Model = "contagion";

    private readonly Dictionary<string, Product> _products = products.ToDictionary(product => product.Type);

    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(NettingSet.All).Select(set => set.Id)
            .Concat(inputs.Read(Trade.All).Select(trade => trade.NettingSet).OfType<string>());

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs)
    {
        var set = inputs.Read(NettingSet.Named(subject)).SingleOrDefault();
        var id = set?.Id ?? inputs.Read(Trade.In(subject)).Select(trade => trade.NettingSet).FirstOrDefault() ?? subject;
        return
            from measure in (string[])[Measure.Pv, Measure.Cva, Measure.Dva, Measure.Bccva, Measure.RiskyPv]
            select new Figure(Scope.NettingSet, id, measure) { Model = Model, Currency = set?.Currency };
    }

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var pv = Blanks(subject, inputs).First();
        var set = inputs.Read(NettingSet.Named(subject)).SingleOrDefault()
            ?? throw new UnusableInputException($"{pv.Id} has trades, but no row in the netting sets table");
        var trades = inputs.Attempt(set.Id, own => Trades(set, own));
        pv = pv with { Value = inputs.Inherit(trades).Sum(trade => trade.Pv) };

        var outcome = inputs.Attempt(set.Id, own => Adjust(set, own.Inherit(trades), own));
        var (adjustments, signal) = (outcome.Value?.Adjustments, outcome.Value?.Signal);
        Figure[] figures =
        [
            pv.Amount(Measure.Cva, adjustments?.Cva) with { StdError = adjustments?.CvaError },
            pv.Amount(Measure.Dva, adjustments?.Dva) with { StdError = adjustments?.DvaError },
            pv.Amount(Measure.Bccva, adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            pv.Amount(Measure.RiskyPv, pv.Value - adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            .. signal is null ? [] : new[] { pv.Ratio(Measure.SignalStrength, signal) },
        ];
        return [pv.Under(trades.Caveats), .. figures.Select(figure => figure.Under(outcome.Caveats))];
    }

    private static Adjusted Adjust(NettingSet set, List<NettedTrade> trades, IInputs inputs)
    {
        var agreement = CollateralColumns.Agreement(set.Cells);
        if (new ReferenceName(set.Counterparty, inputs).Default() is { } creditEvent)
        {
            inputs.Note(creditEvent.Caveat with { Reason = $"the counterparty {creditEvent.Caveat.Reason}" });
            return new(
                Adjustments.Zero with { Cva = agreement.LossOnDefault(trades.Sum(trade => trade.Pv), creditEvent.Recovery) });
        }

        if (trades.Count == 0)
        {
            return new(Adjustments.Zero);
        }

        var signal = inputs.Need<SignalFit>(set.Counterparty).Strength;
        return new(new ContagionValuer(set, trades, inputs).Adjust(agreement, signal), signal);
    }

    private List<NettedTrade> Trades(NettingSet set, IInputs inputs)
    {
        var netted = new List<NettedTrade>();
        foreach (var trade in inputs.Read(Trade.In(set.Id)))
        {
            var outcome = inputs.Attempt(trade.Id, own => own.Inherit(_products[trade.Type].Value(trade, own)) is { HasEnded: false } value
                ? [new NettedTrade(trade, value, own.FxRate(trade.Currency, set.Currency))]
                : Array.Empty<NettedTrade>());
            netted.AddRange(outcome.Value ?? []);
            foreach (var caveat in outcome.Caveats.Where(caveat => caveat.Status != Status.Ok))
            {
                inputs.Note(caveat.Status == Status.Failed ? caveat with { Status = Status.Partial, Reason = $"leaves out {trade.Id}: {caveat.Reason}" } : caveat);
            }
        }

        return netted;
    }

    private sealed record Adjusted(Adjustments Adjustments, double? Signal = null);
}
