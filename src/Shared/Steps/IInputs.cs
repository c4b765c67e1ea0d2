using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>All that a step may see: one cut of the inputs. What it reads here is what it depends on.</summary>
public interface IInputs
{
    DateOnly Date { get; }

    IReadOnlyList<TRow> Read<TRow>(Query<TRow> query);

    /// <summary>The outcome, at the same cut, of the step that makes a <typeparamref name="T"/>.</summary>
    Outcome<T> Get<T>(string subject)
        where T : class;

    /// <summary>The same market, changed.</summary>
    IInputs With(Scenario scenario);

    /// <summary>Attaches a caveat to what is being computed.</summary>
    void Note(Caveat caveat);

    /// <summary>Runs a part that has its own caveats and may fail alone, such as one trade among many.</summary>
    /// <param name="about">Names the part in front of a model's error.</param>
    Outcome<T> Attempt<T>(string about, Func<IInputs, T> part)
        where T : class;
}
