using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty.Costs;
using RiskPipeline.Valuation.Counterparty.Steps;
using RiskPipeline.Valuation.Risk;

namespace RiskPipeline.Valuation.Counterparty.WhatIf;

/// <summary>A netting set as it is before a proposal, or as it would be after it.</summary>
internal sealed class ProposalSide
{
    private static readonly string[] Hedgeable = [Measure.Cs01, Measure.Ir01, Measure.FxDelta, Measure.EquityDelta];

    private readonly NettingSetValuer _valuer;
    private readonly IInputs _inputs;
    private readonly Figure _template;
    private readonly RunningCostInputs? _costs;
    private readonly HashSet<InputKey> _reads;
    private readonly TableCache _tables;

    /// <param name="set">The trades of both sides, with those of the other side scaled to zero.</param>
    /// <param name="markReads">The inputs that the trades' values depend on.</param>
    /// <param name="tables">The tables that both sides share.</param>
    public ProposalSide(
        NettingSetValuer valuer,
        NettingSetCase set,
        ExposureDetail detail,
        IReadOnlySet<InputKey> markReads,
        TableCache tables,
        IInputs inputs)
    {
        var model = valuer.ModelOf(set.Row);
        ModelledRisk Simulate(IInputs market) => IsEmpty
            ? new([CounterpartyRisk.None(trades: 0)])
            : new NettingSetSimulation(set, model, market) { Purpose = SimulationPurpose.WhatIf, SharedTables = tables }
                .Run(detail);

        Set = set;
        var (modelled, reads) = inputs.Trace(Simulate);
        Risk = modelled.ByAgreement[0];
        _valuer = valuer;
        _inputs = inputs;
        _tables = tables;
        _template = new(Scope.NettingSet, set.Row.Id, Measure.Pv) { Model = model.Name, Currency = set.Row.Currency };
        _costs = modelled.Costs;
        _reads = [.. markReads, .. reads];
    }

    public NettingSetCase Set { get; }

    public CounterpartyRisk Risk { get; }

    // A side without trades is worth nothing and has no risk.
    private bool IsEmpty => Set.Trades.All(netted => netted.Scale == 0);

    private double MarginHeld =>
        Set.Agreement.DynamicMargin?.HeldMultiple * Risk.ModelledMargin ?? Set.Agreement.InitialMarginHeld;

    /// <summary>The value and its adjustments, each with the estimate from which the error of its change follows.</summary>
    public IEnumerable<(Figure Figure, Estimate? Estimate)> Values()
    {
        (Figure, Estimate?) Row(string measure, Estimate estimate, IEnumerable<Caveat>? caveats = null) =>
            (_template.Amount(measure, estimate.Value).WithCaveats([.. caveats ?? []]), estimate);

        return
        [
            (_template.Amount(Measure.Pv, Set.Pv), null),
            Row(Measure.Cva, Risk[Adjustment.Cva]),
            Row(Measure.Dva, Risk[Adjustment.Dva]),
            Row(Measure.Bccva, Risk.Bilateral),
            (_template.Amount(Measure.RiskyPv, Set.Pv - Risk.Bilateral.Value), Risk.Bilateral),
            .. RunningCostInputs.Of(Set.Row, _inputs)
                .Select(cost => Row(cost.MeasureName(), Risk[cost], _costs?.CaveatsOf(cost))),
            Row(Measure.Xva, Risk.Total, _costs?.CaveatsOfTotal()),
        ];
    }

    /// <summary>The collateral and the initial margins once the next call is met.</summary>
    public IEnumerable<Figure> Margins()
    {
        var agreement = Set.Agreement;
        var posted = agreement.DynamicMargin?.PostedMultiple * Risk.ModelledMargin ?? agreement.InitialMarginPosted;
        Figure[] figures =
        [
            _template.Amount(Measure.CollateralBalance, agreement.RequiredAt(Set.Pv)),
            _template.Amount(Measure.MarginHeld, MarginHeld),
            _template.Amount(Measure.MarginPosted, posted),
        ];
        return figures.Where(figure => figure.Value != 0);
    }

    /// <summary>The exposure at default by SA-CCR, and the capital against default and CVA risk that it needs alone.</summary>
    public IEnumerable<Figure> Capital()
    {
        double[] ExposureAndCapital(IInputs attempt)
        {
            var terms = RunningCostInputs.CapitalOf(Set, cost: 0, attempt);
            var today = terms.NettingSet.At(time: 0);

            // As at a close, initial margin counts only if some is stated as held.
            var collateral = Set.Agreement.BalanceAt(Set.Pv) + (Set.Agreement.InitialMarginHeld > 0 ? MarginHeld : 0);
            var exposure = today.Exposure(Set.Pv, collateral).AtDefault;
            return [exposure, exposure * terms.PerExposure(today.EffectiveMaturity)];
        }

        var outcome = _inputs.Attempt(Set.Row.Id, attempt => IsEmpty ? [0, 0] : ExposureAndCapital(attempt));
        return
        [
            _template.Amount(Measure.Ead, outcome.Value?[0]).WithCaveats(outcome.Caveats),
            _template.Amount(Measure.Capital, outcome.Value?[1]).WithCaveats(outcome.Caveats),
        ];
    }

    public IEnumerable<Figure> Profiles() => ExposureStep.Profiles(_template, Set, Risk, _inputs.Date);

    /// <summary>The deltas of CVA by name, curve and pair, without their tenors.</summary>
    public IEnumerable<Figure> Deltas()
    {
        if (Risk.Samples is null)
        {
            return [];
        }

        var engine = new NettingSetSensitivities(_valuer, Set, Risk, _inputs)
        {
            Wanted = [Adjustment.Cva],
            Purpose = SimulationPurpose.WhatIf,
            SharedTables = _tables,
        };
        return
        [
            .. from move in new NettingSetRisks(Set, _reads, _inputs).Moves()
               where Hedgeable.Contains(move.Measure)
               from part in engine.Parts(move.WithoutTenors())
               let row = _template.Amount(Measure.OfCva(move.Measure), engine.Of(Adjustment.Cva, part.Change.Value)?.Value)
               select (row with { RiskFactor = part.RiskFactor })
                   .WithCaveats([.. part.Change.Caveats.Where(caveat => caveat.Status == Status.Failed)]),
        ];
    }

    /// <summary>
    /// Another side's agreement, with a margin that is scaled as this side's is. Scaled to the stated amount again, it would hide
    /// the margin that new trades call for.
    /// </summary>
    public CollateralAgreement WithSameScale(CollateralAgreement other)
    {
        if (other.DynamicMargin is not { } dynamic || Risk.ModelledMargin == 0)
        {
            return other;
        }

        double? Multiple(double? multiple, double stated, double statedHere) =>
            multiple ?? (stated == statedHere ? stated / Risk.ModelledMargin : null);

        return other with
        {
            DynamicMargin = dynamic with
            {
                HeldMultiple = Multiple(dynamic.HeldMultiple, other.InitialMarginHeld, Set.Agreement.InitialMarginHeld),
                PostedMultiple = Multiple(dynamic.PostedMultiple, other.InitialMarginPosted, Set.Agreement.InitialMarginPosted),
            },
        };
    }
}
