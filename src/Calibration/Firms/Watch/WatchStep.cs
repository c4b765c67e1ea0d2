using RiskPipeline.Calibration.Credit;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Firms;

/// <summary>
/// Reports the watchlist signals of a name that has not defaulted, and its score, which is the sum of their strengths. Names are
/// ranked only when the results are read, so that no name's figures depend on another's.
/// </summary>
internal sealed class WatchStep() : FigureStep("watch", Stage.CloseOnly)
{
    private const string Model = "watchlist";

    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(QuoteFamily.Cds.QuotedNames).Concat(inputs.Read(QuoteFamily.Accounts.QuotedNames));

    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs) =>
        [CreditFigures.Template(subject, Model, inputs).Ratio(Measure.WatchScore, null)];

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        if (new ReferenceName(subject, inputs).Default() is not null)
        {
            return [];
        }

        var template = CreditFigures.Template(subject, Model, inputs);
        var figures = new List<Figure>();
        var caveats = new List<Caveat>();
        var score = 0.0;
        var failures = new List<(string Signal, string Reason)>();
        foreach (var signal in WatchSignals.All)
        {
            // The value is empty if the name lacks the signal's inputs, and null if reading the signal failed.
            var outcome = inputs.Attempt<double[]>(
                subject, attempt => signal.Read(new ListedFirm(subject, attempt)) is { } value ? [value] : []);
            if (outcome.Value is [var reading])
            {
                var strength = signal.Strength(reading);
                var signalTemplate = template with { RiskFactor = signal.Name };
                figures.Add(signalTemplate.Ratio(Measure.WatchReading, reading).WithCaveats(outcome.Caveats));
                figures.Add(signalTemplate.Ratio(Measure.WatchStrength, strength).WithCaveats(outcome.Caveats));
                caveats.AddRange(outcome.Caveats);
                score += strength;
            }
            else if (outcome.Value is null)
            {
                failures.Add((signal.Name, outcome.Caveats.FailureReason()));
            }
        }

        if (figures.Count == 0 && failures.Count == 0)
        {
            return [];
        }

        var total = template.Ratio(Measure.WatchScore, score).WithCaveats([.. OmissionCaveats(failures), .. caveats]);
        return [total, .. figures];
    }

    /// <summary>
    /// Says which signals the score leaves out, with one caveat for each reason. The score is partial rather than failed,
    /// because a model that fails has failed rows of its own.
    /// </summary>
    private static IEnumerable<Caveat> OmissionCaveats(List<(string Signal, string Reason)> failures) => failures
        .GroupBy(failure => failure.Reason, failure => failure.Signal)
        .Select(signals => new Caveat(Status.Partial, $"the watchlist cannot read {string.Join(", ", signals)}: {signals.Key}"));
}
