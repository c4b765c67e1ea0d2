using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;
using RiskPipeline.Valuation.Counterparty.Steps;

namespace RiskPipeline.Valuation.Risk;

/// <summary>Reports the sensitivities of a netting set's adjustments, and their jumps to default.</summary>
internal sealed class NettingSetRiskStep(NettingSetValuer valuer)
    : NettingSetFigureStep(valuer, "netting-set-risk", Stage.SlowRisk, Measure.CvaCs01, Measure.DvaCs01)
{
    // A change below this fraction of the adjustments is a solver's noise, and has no row.
    private const double NoiseFraction = 1e-9;

    // A standard error below these fractions of CVA + DVA is too small to matter. The first is a tenth of the CS01 to a
    // counterparty at 100 bp; the second is above the error of the two valuations that make a jump to default.
    private const double ImmaterialError = 0.001;
    private const double ImmaterialJumpError = 0.05;

    private static readonly Caveat LostInNoise =
        new(Status.Partial, "a sensitivity is within two standard errors of 0, so its sign is unknown; raise simulation_paths");

    protected override IEnumerable<Figure> Figures(Figure template, IInputs inputs)
    {
        var (official, reads) = inputs.Trace(attempt => attempt.Get<ModelledRisk>(template.Id));
        var modelled = inputs.Inherit(official);
        var risk = modelled.ByAgreement[0];
        var set = inputs.Need<NettingSetCase>(template.Id);
        var isFull = inputs.Settings().Sensitivities == SensitivityDetail.Full;
        var wanted = Wanted(set, modelled.Costs!.Terms, isFull);
        var noise = NoiseFraction * wanted.Except([Adjustment.UnilateralCva]).Sum(each => Math.Abs(risk[each].Value));
        var engine = new NettingSetSensitivities(Valuer, set, risk, inputs) { Wanted = wanted, Noise = noise };

        // Informational caveats appear only on the parallel shift, and are not repeated for every bucket.
        Figure Row(Figure part, Adjustment adjustment, Estimate? change, IEnumerable<Caveat> failures, double immaterialFraction)
        {
            var isLostInNoise = change?.StdError > immaterialFraction * SizeOf(adjustment, risk)
                && 2 * change.StdError > Math.Abs(change.Value);
            var inherited = official.Caveats.Concat(modelled.Costs.CaveatsOf(adjustment))
                .Where(caveat => part.RiskFactor is null || caveat.Status != Status.Ok);
            return part.Estimated(Measure.OfAdjustment(adjustment.MeasureName(), part.Measure), change)
                .WithCaveats([.. inherited, .. failures, .. isLostInNoise ? [LostInNoise] : (Caveat[])[]]);
        }

        var risks = new NettingSetRisks(set, reads, inputs);
        List<Figure> figures =
        [
            .. from move in isFull ? risks.Moves() : [new(Measure.Cs01, new SpreadShift(1))]
               from part in engine.Parts(move)
               let row = template with { Measure = move.Measure, RiskFactor = part.RiskFactor, Bucket = part.Bucket }
               from adjustment in wanted
               where move.Measure != Measure.Funding01 || adjustment is Adjustment.Fva or Adjustment.Mva
               select Row(row, adjustment, engine.Of(adjustment, part.Change.Value), Failures(part.Change), ImmaterialError),
        ];
        figures.AddRange(
            from part in engine.ByMember(isFull ? risks.IndexMembers() : [], new SpreadShift(1))
            let row = template with { Measure = Measure.MemberCs01, RiskFactor = part.RiskFactor }
            select Row(row, Adjustment.Cva, engine.Of(Adjustment.Cva, part.Change.Value), failures: [], ImmaterialError));
        var defaulters = isFull ? risks.Defaulters.ToList() : [];
        figures.AddRange(
            from jump in defaulters.Zip(engine.JumpsToDefault(defaulters), (name, changes) => (Name: name, Changes: changes))
            let row = template with { Measure = Measure.JumpToDefault, RiskFactor = jump.Name }
            from adjustment in wanted.Except([Adjustment.UnilateralCva])
            select Row(row, adjustment, jump.Changes.Value?[adjustment], Failures(jump.Changes), ImmaterialJumpError));
        return figures;
    }

    // Capital needs the unilateral CVA's sensitivities. FVA's stand for those of its two parts, and MVA's need a margin.
    private static List<Adjustment> Wanted(NettingSetCase set, RunningCostTerms costs, bool isFull)
    {
        var postsMargin = set.Agreement is { DynamicMargin: not null } or { InitialMarginPosted: > 0 };
        return
        [
            .. AdjustmentKinds.Bilateral,
            .. isFull ? [Adjustment.UnilateralCva] : (Adjustment[])[],
            .. costs.Adjustments.Except([Adjustment.Fca, Adjustment.Fba]).Where(cost => postsMargin || cost != Adjustment.Mva),
        ];
    }

    private static double SizeOf(Adjustment adjustment, CounterpartyRisk risk) => adjustment switch
    {
        Adjustment.Fva => risk[Adjustment.Fca].Value + risk[Adjustment.Fba].Value,
        _ when adjustment.IsRunningCost() => Math.Abs(risk[adjustment].Value),
        _ => risk.Adjustments.Cva + risk.Adjustments.Dva,
    };

    private static IEnumerable<Caveat> Failures<T>(Outcome<T> outcome)
        where T : class => outcome.Caveats.Where(caveat => caveat.Status == Status.Failed);
}
