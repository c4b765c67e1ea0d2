using RiskPipeline.Quant.PortfolioLoss;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Credit;
using RiskPipeline.Valuation.Risk;
using RiskPipeline.Valuation.Trades;
using static System.FormattableString;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>
/// The book's loss from a year's defaults of its reference names, in the Gaussian model. Each default costs the name's jump to
/// default today, netted over all trades, so a name on which we are short brings a gain.
/// </summary>
internal sealed class BookLossStep(IEnumerable<Product> products) : FigureStep("book-loss", Stage.CloseOnly)
{
    private const int LatticePoints = 1 << 13;
    private const double Cent = 0.01;

    private static readonly double[] Levels = [0.99, 0.999];

    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(Trade.All) is [] ? [] : [Trade.WholeBook];

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs) => [Blank(inputs)];

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var caveats = new List<Caveat>();
        var obligors = Obligors(inputs, caveats);
        if (obligors is [])
        {
            return [(Blank(inputs) with { Value = 0 }).Under(caveats)];
        }

        var (blank, model) = (Blank(inputs), FactorLoss.Gaussian(obligors, LossGrid.For(obligors, LatticePoints)));
        var lattice = new Caveat(Status.Ok, Invariant($"the default loss is on a lattice of {model.Distribution.Unit:N0}"));
        return
        [
            (blank with { Value = model.ExpectedLoss }).Under(caveats),
            .. from level in Levels
               let at = blank with { Bucket = Invariant($"{level:0.#%}") }
               from figure in (Figure[])
               [
                   at.Amount(Measure.ValueAtRisk, model.ValueAtRisk(level)).Under([.. caveats, lattice]),
                   at.Amount(Measure.UnexpectedLoss, model.UnexpectedLoss(level)).Under([.. caveats, lattice]),
                   at.Amount(Measure.ExpectedShortfall, model.ExpectedShortfall(level)).Under(caveats),
                   .. obligors.Zip(model.Contributions(level), (obligor, part) =>
                       at.Amount(Measure.ShortfallContribution, part).Under(caveats) with { RiskFactor = obligor.Name }),
               ]
               select figure,
        ];
    }

    private static Figure Blank(IInputs inputs) => new(Scope.Book, Trade.WholeBook, Measure.MeanLoss)
    {
        Model = "gaussian",
        Official = false,
        Currency = inputs.ReportingCurrency(),
    };

    private List<Obligor> Obligors(IInputs inputs, List<Caveat> caveats)
    {
        var flagged = new List<(Status Status, string What)>();
        T? Attempt<T>(string what, Func<IInputs, T> part)
            where T : class
        {
            var outcome = inputs.Attempt(what, part);
            flagged.Add((outcome.Status, what));
            return outcome.Value;
        }

        var byTrade = inputs.Read(Trade.All).OrderBy(trade => trade.Id, Names.Comparer)
            .Select(trade => (Trade: trade, Jumps: Attempt(trade.Id, own => Jumps(trade, own)) ?? [])).ToList();
        List<Obligor> obligors =
        [
            .. from jumps in byTrade.SelectMany(each => each.Jumps).GroupBy(jump => jump.Name, Names.Comparer)
               let loss = -jumps.Sum(jump => jump.Change)
               where Math.Abs(loss) >= Cent
               let name = Attempt(jumps.Key, own => CalibratedName.Of(jumps.Key, years: 1, own))
               where name is not null
               orderby Names.Key(name.Name)
               let correlation = name.Correlation ?? CalibratedName.DefaultCorrelation
               select new Obligor(name.Name, loss, name.DefaultProbability, recovery: 0, correlation),
        ];

        caveats.AddRange(
            from part in flagged
            where part.Status != Status.Ok
            group part.What by part.Status into parts
            select parts.Key == Status.Failed
                ? new Caveat(Status.Partial, $"leaves out {Names.Some(parts)}")
                : new Caveat(parts.Key, $"{parts.Key.ToText()}: {Names.Some(parts)}"));
        if (byTrade.FindAll(each => each.Jumps is not [] && ProductOf(each.Trade) is TrancheProduct) is [_, ..] tranches)
        {
            var ids = Names.Some(tranches.Select(each => each.Trade.Id));
            caveats.Add(new(Status.Partial, $"the default loss counts each default in {ids} as if it were the tranche's next"));
        }

        return obligors;
    }

    private List<MemberJump> Jumps(Trade trade, IInputs inputs)
    {
        var product = ProductOf(trade);
        if (inputs.Inherit(product.Value(trade, inputs)) is not { IsAtRisk: true } value)
        {
            return [];
        }

        var jumps = product is IPoolProduct pool
            ? pool.MemberJumps(trade, inputs)
            : [new(trade.Name, After(product.Value(trade, inputs.With(new DefaultNow(trade.Name, inputs.Date)))) - value.Pv)];
        var fx = inputs.FxRate(trade.Currency, inputs.ReportingCurrency());
        return [.. jumps.Select(jump => jump with { Change = fx * jump.Change })];

        // The caveats of an imagined default, such as its recovery being older than it, are not the book's.
        double After(Outcome<TradeValue> outcome) => (outcome.Value ?? inputs.Inherit(outcome)).Pv;
    }

    private Product ProductOf(Trade trade) => products.First(product => product.Type == trade.Type);
}
