using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>
/// All that a step may see: the inputs at one as-of point. Whatever a step reads here is recorded as its dependency.
/// </summary>
public interface IInputs
{
    DateOnly Date { get; }

    /// <summary>
    /// Whether the steps of a close are being run on this market. A step may then prepare what they will need, but must give the
    /// same figures either way.
    /// </summary>
    bool IsClosing { get; }

    /// <summary>
    /// Reads rows or quotes. A flagged quote makes the result stale, unless <see cref="NoteChoice"/> leaves it out.
    /// </summary>
    IReadOnlyList<TRow> Read<TRow>(Query<TRow> query);

    /// <summary>The outcome, at the same as-of point, of the step that makes a <typeparamref name="T"/>.</summary>
    Outcome<T> Get<T>(string subject)
        where T : class;

    /// <summary>The figures of another unit at the same as-of point.</summary>
    IReadOnlyList<Figure> Figures(UnitId unit);

    /// <summary>The units that value the book's trades and netting sets, or only those of one scope.</summary>
    IEnumerable<UnitId> ValueUnits(string? scope = null);

    /// <summary>
    /// The inputs under a scenario. Results computed on them are cached for other steps that ask for an equal scenario.
    /// </summary>
    IInputs UnderShared(Scenario scenario);

    /// <summary>The inputs under a scenario that no other step asks for, so that its results are not shared.</summary>
    IInputs Under(Scenario scenario);

    /// <summary>Runs part of a calculation, and returns the input keys that it read, directly or through other steps.</summary>
    (T Value, IReadOnlySet<InputKey> Reads) Trace<T>(Func<IInputs, T> part);

    /// <summary>Attaches a caveat to what is being computed.</summary>
    void Note(Caveat caveat);

    /// <summary>
    /// Records that only the chosen quotes of some input keys are used, so that flags on the others do not matter.
    /// </summary>
    void NoteChoice(IEnumerable<Quote> chosen, IEnumerable<InputKey> among);

    /// <summary>Runs part of a calculation that has its own caveats and may fail alone, such as one trade among many.</summary>
    /// <param name="about">The name of the part, which is put in front of a model's error message.</param>
    Outcome<T> Attempt<T>(string about, Func<IInputs, T> part)
        where T : class;
}
