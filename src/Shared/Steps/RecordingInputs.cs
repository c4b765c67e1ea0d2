using RiskPipeline.Quant;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>
/// The inputs of one run of one unit, which record what it reads. The reads and the faults belong to the whole unit, and the
/// caveats to the current attempt.
/// </summary>
internal sealed record RecordingInputs(Evaluator Evaluator) : IInputs
{
    // The settings decide which quotes count, so everything depends on them.
    public HashSet<InputKey> Reads { get; private init; } = [Setting.All.InputKey];

    public List<Caveat> Faults { get; } = [];

    public DateOnly Date => Evaluator.AsOf.Date;

    public bool IsClosing => Evaluator.IsClosing;

    private List<Caveat> Caveats { get; init; } = [];

    private FlaggedQuoteLog FlaggedQuotes { get; init; } = new();

    public IReadOnlyList<TRow> Read<TRow>(Query<TRow> query)
    {
        var rows = Evaluator.Read(query.InputKey, Reads);
        var typed = rows as IReadOnlyList<TRow> ?? [.. rows.Cast<TRow>()];
        if (typed is IReadOnlyList<Quote> quotes)
        {
            FlaggedQuotes.AddRead(query.InputKey, quotes);
        }

        return typed;
    }

    public Outcome<T> Get<T>(string subject)
        where T : class
    {
        var evaluation = Evaluator.Evaluate(new(Evaluator.Steps.Producing(typeof(T)).Name, subject), mayLoad: true);
        Reads.UnionWith(evaluation.Reads);
        FlaggedQuotes.Exempt(evaluation.Reads);
        return new((T?)evaluation.Value, evaluation.Caveats);
    }

    public IReadOnlyList<Figure> Figures(UnitId unit)
    {
        var evaluation = Evaluator.Evaluate(unit);
        Reads.UnionWith(evaluation.Reads);
        return evaluation.Figures;
    }

    public IEnumerable<UnitId> ValueUnits(string? scope) => Evaluator.Steps.Valuers
        .Where(step => step.ValuesOf == (scope ?? step.ValuesOf))
        .SelectMany(step => step.Subjects(this), (step, subject) => new UnitId(step.Name, subject)).Distinct();

    public IInputs UnderShared(Scenario scenario) => this with { Evaluator = Evaluator.UnderShared(scenario) };

    public IInputs Under(Scenario scenario) => this with { Evaluator = Evaluator.Under(scenario) };

    public (T Value, IReadOnlySet<InputKey> Reads) Trace<T>(Func<IInputs, T> part)
    {
        var traced = this with { Reads = [] };
        try
        {
            return (part(traced), traced.Reads);
        }
        finally
        {
            Reads.UnionWith(traced.Reads);
        }
    }

    public void Note(Caveat caveat) => Caveats.Add(caveat);

    public void NoteChoice(IEnumerable<Quote> chosen, IEnumerable<InputKey> among)
    {
        FlaggedQuotes.AddChosen(chosen);
        FlaggedQuotes.Exempt(among);
    }

    public Outcome<T> Attempt<T>(string about, Func<IInputs, T> part)
        where T : class
    {
        var attempt = this with { Caveats = [], FlaggedQuotes = new() };
        T? value = null;
        try
        {
            value = part(attempt);
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            attempt.Note(error switch
            {
                UnusableInputException => new(Status.Failed, error.Message),
                ModelException => new(Status.Failed, $"{about}: {error.Message}"),
                _ => new(
                    Status.Failed,
                    $"{about}: internal error: {error.GetType().Name} in {error.TargetSite?.Name}: {error.Message}",
                    IsFault: true),
            });
        }

        attempt.Caveats.AddRange(attempt.FlaggedQuotes.Caveats);
        if (attempt.Caveats.Count == 0)
        {
            return new(value, []);
        }

        Faults.AddRange(attempt.Caveats.Where(caveat => caveat.IsFault));
        return new(value, [.. attempt.Caveats.DistinctBy(caveat => (caveat.Status, caveat.Reason))]);
    }
}
