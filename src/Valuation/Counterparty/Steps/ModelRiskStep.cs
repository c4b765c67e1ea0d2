using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>
/// Measures model risk: values a netting set under every other model that can carry it, and reports the range of CVA.
/// </summary>
internal sealed class ModelRiskStep(NettingSetValuer valuer)
    : NettingSetFigureStep(valuer, "netting-set-models", Stage.CloseOnly, Measure.CvaModelLow, Measure.CvaModelHigh)
{
    protected override IEnumerable<Figure> Figures(Figure template, IInputs inputs)
    {
        var set = inputs.Need<NettingSetCase>(template.Id);
        var officialOutcome = inputs.Get<ModelledRisk>(template.Id);
        var officialModel = Valuer.ModelOf(set.Row);
        var official = new ModelResult(officialModel.Name, officialOutcome);
        var tables = new TableCache();
        var alternatives = Valuer.Models
            .Where(model => model != officialModel && model.JoinsComparison(set))
            .Select(model => new ModelResult(
                model.Name, inputs.Attempt(template.Id, attempt => ValueUnder(model, template.Id, tables, attempt))))
            .ToList();

        var unofficial = template with { Official = false };
        var alternativeFigures = alternatives
            .Where(result => result.Outcome.Value is not null)
            .SelectMany(result => Adjustments(unofficial with { Model = result.Model }, set.Pv, result.Outcome));
        return [.. CvaRange(template, official, alternatives), .. alternativeFigures];
    }

    /// <summary>The lowest and the highest CVA over the official model and the models that are comparable with it.</summary>
    private static Figure[] CvaRange(Figure template, ModelResult official, List<ModelResult> alternatives)
    {
        // A range without the official figure would mislead, so it fails if that figure does.
        List<ModelResult> comparable = [official];
        List<Caveat> exclusions = [];
        foreach (var result in alternatives)
        {
            if (ReasonToExclude(result, official) is { } caveat)
            {
                exclusions.Add(new(Status.Ok, $"without the {result.Model} model: {caveat.Reason}"));
            }
            else if (result.Outcome.Value is not null)
            {
                comparable.Add(result);
            }
        }

        var ranked = comparable.OrderBy(result => result.Adjustments?.Cva).ToList();
        return [Bound(Measure.CvaModelLow, ranked[0]), Bound(Measure.CvaModelHigh, ranked[^1])];

        Figure Bound(string measure, ModelResult result)
        {
            var figure = template.Amount(measure, result.Adjustments?.Cva) with
            {
                Model = result.Model,
                StdError = result.Adjustments?.CvaError,
            };
            return figure.WithCaveats([.. official.Outcome.Caveats.Union(result.Outcome.Caveats), .. exclusions]);
        }
    }

    /// <summary>
    /// The caveat that keeps a model out of the range, or null if there is none. A model is kept out if it has failed, or if it
    /// is partial while the official one is not.
    /// </summary>
    private static Caveat? ReasonToExclude(ModelResult result, ModelResult official)
    {
        var isOfficialComplete = official.Outcome.Status < Status.Partial;
        return result.Outcome.Caveats.FirstOrDefault(caveat =>
            caveat.Status == Status.Failed || (caveat.Status == Status.Partial && isOfficialComplete));
    }

    /// <summary>
    /// Values a netting set under an alternative model, which must carry every trade that the official one does. Otherwise a
    /// missing trade would pass for a difference between the models.
    /// </summary>
    private ModelledRisk ValueUnder(NettingSetModel model, string id, TableCache tables, IInputs inputs)
    {
        var set = inputs.Need<NettingSetCase>(id);
        var official = Valuer.ModelOf(set.Row);
        foreach (var netted in set.Trades.Where(netted => official.WhyNotCarried(netted, set) is null))
        {
            if (model.WhyNotCarried(netted, set) is { } unsupportedReason)
            {
                throw new UnusableInputException($"it would leave out {netted.Trade.Id}: {unsupportedReason}");
            }
        }

        return new NettingSetSimulation(set, model, inputs) { Purpose = SimulationPurpose.Comparison, SharedTables = tables }
            .Run();
    }

    /// <summary>A netting set's valuation under one named model.</summary>
    private sealed record ModelResult(string Model, Outcome<ModelledRisk> Outcome)
    {
        public Adjustments? Adjustments => Outcome.Value?.ByAgreement[0].Adjustments;
    }
}
