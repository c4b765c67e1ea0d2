using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;

namespace RiskPipeline.Valuation.Risk;

/// <summary>
/// The change in a netting set's adjustments under a whole shift, or under its part on one risk factor and bucket.
/// </summary>
internal sealed record SensitivityPart(string? RiskFactor, string? Bucket, Outcome<AdjustmentChanges> Change);

/// <summary>
/// Computes the changes in a netting set's adjustments under small shifts of the market. One reverse pass over the official paths
/// gives the gradient in the engine's tables, so a shift costs only the fits and the tables that it touches.
/// </summary>
/// <param name="official">The set's risk on the market before any shift.</param>
internal sealed class NettingSetSensitivities(
    NettingSetValuer valuer, NettingSetCase set, CounterpartyRisk official, IInputs inputs)
{
    private readonly NettingSetModel _model = valuer.ModelOf(set.Row);

    /// <summary>The adjustments whose sensitivities are wanted.</summary>
    public required IReadOnlyList<Adjustment> Wanted { get; init; }

    /// <summary>The size below which a part has no row.</summary>
    public double Noise { get; init; }

    /// <summary>What the paths are for. A what-if has several threads, and shows no standard errors of sensitivities.</summary>
    public SimulationPurpose Purpose { get; init; }

    /// <inheritdoc cref="NettingSetSimulation.SharedTables"/>
    public TableCache? SharedTables { get; init; }

    // A set whose counterparty has defaulted, or that has nothing left to pay, has no paths. It is simply valued again.
    private bool IsSimulated => official.Samples is not null;

    private List<Adjustment> Outputs => field ??= [.. Wanted.Select(Swept).Distinct()];

    private BumpedNettingSet Bumped =>
        field ??= new(valuer, set, new(set, _model, inputs) { Purpose = Purpose, SharedTables = SharedTables }, inputs);

    private ExposureGradient Gradient =>
        field ??= new(ExposureEngine.Tabulate(Bumped.Case)!, official, Outputs, hasErrors: Purpose != SimulationPurpose.WhatIf);

    /// <summary>An adjustment's part of some changes.</summary>
    public Estimate? Of(Adjustment adjustment, AdjustmentChanges? changes)
    {
        var index = Outputs.IndexOf(Swept(adjustment));
        return changes is null ? null : new(changes.Value(index), changes.StandardError(index));
    }

    /// <summary>The parts of a shift that fail or matter, followed by the whole, which is their sum.</summary>
    public List<SensitivityPart> Parts(NettingSetMove move)
    {
        var isolated = IsSimulated && move.TogetherByTenor is not null ? Bumped.IsolatedIssuers(move.Shift) : [];
        var ladders = move.Ladders.Where(
            ladder => !isolated.Contains(ladder.Whole.Name ?? "") || ladder.Whole.Members is not null).ToList();
        List<SensitivityPart> parts =
            [.. ladders.SelectMany(ladder => PartsOf(ladder, move)), .. isolated.Count > 0 ? PartsOf(isolated, move) : []];
        var whole = move.Ladders.Count == 0 || parts.Exists(part => part.Change.Value is null)
            ? Change(inputs.UnderShared(move.Shift), move)
            : new(parts.Aggregate(NoChange(), (sum, part) => sum + part.Change.Value!), []);
        return whole.Value is null
            ? [new(null, null, whole)]
            : [.. parts.Where(part => part.Change.Value is not { } change || change.Size > Noise), new(null, null, whole)];
    }

    /// <summary>
    /// The change if one member's curve is shifted and its index keeps its basis to the members, for each member that matters.
    /// There are none if a fit fails, which the index's own part reports.
    /// </summary>
    public IEnumerable<SensitivityPart> ByMember(HashSet<string> members, Scenario shift)
    {
        if (!IsSimulated || members.Count == 0)
        {
            return [];
        }

        var changes = inputs.UnderShared(shift).Attempt(set.Row.Id, market => ByIssuer(members, market)).Value ?? [];
        return
            from member in members.Order(Names.Comparer)
            let change = changes.GetValueOrDefault(member)
            where change?.Size > Noise
            select new SensitivityPart(member, Bucket: null, new(change, []));
    }

    /// <summary>The changes in the adjustments if each of some names defaults now.</summary>
    public IEnumerable<Outcome<Dictionary<Adjustment, Estimate>>> JumpsToDefault(IReadOnlyList<string> names)
    {
        var references = IsSimulated ? ReferenceDefaults.For(Bumped, names.Count) : null;
        return names.Select(name =>
        {
            var move = new DefaultNow(name, inputs.Date);
            return inputs.Under(move).Attempt(set.Row.Id, market =>
            {
                var (before, after) = references is null || set.IsParty(name)
                    ? (official, ValueAgain(market))
                    : references.Jump(Bumped.AfterDefault(name, market, move));
                return Wanted.ToDictionary(adjustment => adjustment, adjustment => Jump(adjustment, before, after));
            });
        });
    }

    // A cheaper simulation misses the official figure by some fraction, and the jump is taken to be as uncertain again.
    private Estimate Jump(Adjustment adjustment, CounterpartyRisk before, CounterpartyRisk after)
    {
        var jump = after[adjustment].Less(before[adjustment]);
        var size = Math.Max(Math.Abs(official[adjustment].Value), Math.Abs(before[adjustment].Value));
        var missed = size == 0 ? 0 : (before[adjustment].Value - official[adjustment].Value) / size;
        return jump with { StdError = double.Hypot(jump.StdError, missed * jump.Value) };
    }

    // The unilateral CVA needs no sweep of its own if we cannot default anyway.
    private Adjustment Swept(Adjustment adjustment) =>
        adjustment == Adjustment.UnilateralCva && (set.Own is null || !IsSimulated) ? Adjustment.Cva : adjustment;

    private AdjustmentChanges NoChange() => IsSimulated ? Gradient.NoChange() : new(Outputs.Count, groups: 1);

    private CounterpartyRisk ValueAgain(IInputs market) =>
        new NettingSetSimulation(market.Need<NettingSetCase>(set.Row.Id), _model, market).Run().ByAgreement[0];

    private Outcome<AdjustmentChanges> Change(IInputs shifted, NettingSetMove move, Scenario? part = null) =>
        shifted.Attempt(set.Row.Id, market =>
        {
            if (!IsSimulated)
            {
                var after = ValueAgain(market);
                return AdjustmentChanges.Exactly([.. Outputs.Select(output => after[output].Value - official[output].Value)]);
            }

            var bumped = move.MovesOnlyCreditModel
                ? Bumped.WithCreditFrom(_ => market)
                : Bumped.Shifted(market, part ?? move.Shift);
            return Gradient.ChangeTo(Tabulate(bumped));
        });

    private ExposureModel Tabulate(ExposureCase bumped)
    {
        var model = new ExposureModel(bumped, Gradient.Model.Grid, Gradient.Model);
        return Gradient.AppliesTo(model)
            ? model
            : throw new UnusableInputException($"the shift changes how {set.Row.Id} is simulated");
    }

    // Buckets are shifted cumulatively. Those of one risk factor stop once they have made up its whole change.
    private IEnumerable<SensitivityPart> PartsOf(BucketLadder ladder, NettingSetMove move)
    {
        // No other netting set asks for a shift of the same members of an index.
        IInputs Apply(IInputs market, Scenario shift) =>
            ladder.Whole.Members is null ? market.UnderShared(shift) : market.Under(shift);

        var whole = Change(Apply(inputs, ladder.Whole), move, ladder.Whole);
        if (ladder.Buckets.Count <= 1 || whole.Value is not { } total)
        {
            var only = ladder.Buckets is [var bucket] ? bucket : ladder.Whole;
            return [new(only.Curve ?? only.Name, only.Bucket, whole)];
        }

        var steps = BucketedRisk.BumpCumulatively(
            ladder.Buckets,
            (inputs, NoChange()),
            Apply,
            market => Change(market, move, ladder.Whole),
            isDone: change => ladder.Whole.Name is not null && (change - total).Size <= Noise);
        return steps.Select(step => new SensitivityPart(
            step.Shift.Curve ?? step.Shift.Name,
            step.Shift.Bucket,
            step.After with { Value = step.After.Value is { } after ? after - step.Before : null }));
    }

    // Only some issuers' curves are read from the shifted market, and the trades stay as they are.
    private Dictionary<string, AdjustmentChanges> ByIssuer(HashSet<string> issuers, IInputs market)
    {
        var bumped = Bumped.WithCreditFrom(curve => issuers.Contains(CurveKey.Parse(curve).Issuer) ? market : inputs);
        return Gradient.ChangesByName(Tabulate(bumped))
            .GroupBy(change => CurveKey.Parse(change.Key).Issuer, change => change.Value, Names.Comparer)
            .ToDictionary(changes => changes.Key, changes => changes.Aggregate((sum, change) => sum + change), Names.Comparer);
    }

    // Every name's quotes are shifted together, on markets that all netting sets share.
    private IEnumerable<SensitivityPart> PartsOf(HashSet<string> issuers, NettingSetMove move)
    {
        var steps = BucketedRisk.BumpCumulatively(
            move.TogetherByTenor!,
            (inputs, []),
            (market, shift) => market.UnderShared(shift),
            market => market.Attempt(set.Row.Id, attempt => ByIssuer(issuers, attempt)),
            isDone: _ => false);

        // One name whose fit fails must not take the others' sensitivities with it.
        var ladders = move.Ladders.Where(ladder => ladder.Whole.Members is null && issuers.Contains(ladder.Whole.Name ?? ""));
        if (steps.Any(step => step.After.Value is null))
        {
            return ladders.SelectMany(ladder => PartsOf(ladder, move));
        }

        return
            from name in ladders.Select(ladder => ladder.Whole.Name!)
            from step in steps
            let change = (step.After.Value!.GetValueOrDefault(name) ?? NoChange())
                - (step.Before.GetValueOrDefault(name) ?? NoChange())
            select new SensitivityPart(name, step.Shift.Bucket, new(change, []));
    }
}
