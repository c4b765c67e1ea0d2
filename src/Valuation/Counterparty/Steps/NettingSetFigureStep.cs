using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Steps;

/// <summary>A step that gives figures for each netting set.</summary>
/// <param name="measures">The amounts that every netting set has, even if it fails.</param>
internal abstract class NettingSetFigureStep(NettingSetValuer valuer, string name, Stage stage, params string[] measures)
    : FigureStep(name, stage)
{
    protected NettingSetValuer Valuer => valuer;

    // A netting set that only its trades name is a subject too, so that its missing row is reported.
    public sealed override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(NettingSet.All).Select(set => set.Id)
            .Concat(inputs.Read(Trade.All).Select(trade => trade.NettingSet).OfType<string>());

    protected sealed override IEnumerable<Figure> Placeholders(string subject, IInputs inputs)
    {
        var set = inputs.Read(NettingSet.Named(subject)).SingleOrDefault();
        var id = set?.Id
            ?? inputs.Read(Trade.InNettingSet(subject)).Select(trade => trade.NettingSet).FirstOrDefault() ?? subject;
        return
            from measure in measures.Concat(FurtherMeasures(set, inputs))
            select new Figure(Scope.NettingSet, id, measure) { Model = valuer.ModelOf(set).Name, Currency = set?.Currency };
    }

    protected sealed override IEnumerable<Figure> Run(string subject, IInputs inputs) =>
        Figures(template: Placeholders(subject, inputs).First(), inputs);

    /// <summary>The further amounts that one netting set has, even if it fails. Its row is null if that is missing.</summary>
    protected virtual IEnumerable<string> FurtherMeasures(NettingSet? row, IInputs inputs) => [];

    /// <summary>Computes the step's figures for one netting set.</summary>
    /// <param name="template">A figure of the netting set under its official model.</param>
    protected abstract IEnumerable<Figure> Figures(Figure template, IInputs inputs);

    /// <summary>
    /// The figures for CVA, DVA, bilateral CVA, risky value and the model's own measures. They fail if the model failed.
    /// </summary>
    protected static IEnumerable<Figure> Adjustments(Figure template, double pv, Outcome<ModelledRisk> outcome)
    {
        var adjustments = outcome.Value?.ByAgreement[0].Adjustments;
        Figure[] figures =
        [
            template.Amount(Measure.Cva, adjustments?.Cva) with { StdError = adjustments?.CvaError },
            template.Amount(Measure.Dva, adjustments?.Dva) with { StdError = adjustments?.DvaError },
            template.Amount(Measure.Bccva, adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            template.Amount(Measure.RiskyPv, pv - adjustments?.Bccva) with { StdError = adjustments?.BccvaError },
            .. Ratios(template, outcome.Value?.Measures ?? []),
        ];
        return figures.Select(figure => figure.WithCaveats(outcome.Caveats));
    }

    /// <summary>Turns a model's own measures into figures that have no currency.</summary>
    protected static IEnumerable<Figure> Ratios(Figure template, IEnumerable<ModelMeasure> modelMeasures) =>
        modelMeasures.Select(entry => template.Ratio(entry.Measure, entry.Value) with { RiskFactor = entry.RiskFactor });
}
