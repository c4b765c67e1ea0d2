using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>A pure function of the inputs at one as-of point: a calibrator or a valuer.</summary>
public abstract class Step(string name, Stage stage, Type result)
{
    /// <summary>The step's name. It is stored with every outcome, so it never changes once released.</summary>
    public string Name { get; } = name;

    public Stage Stage { get; } = stage;

    internal Type Result { get; } = result;

    /// <summary>Whether its result is always that of the stored market, so that no sensitivity or stress moves it.</summary>
    public virtual bool IgnoresScenarios => false;

    /// <summary>The subjects whose outcomes are kept current and stored. Any other is computed when a step asks for it.</summary>
    public virtual IEnumerable<string> Subjects(IInputs inputs) => [];

    internal abstract object Evaluate(string subject, IInputs inputs);
}

/// <summary>A step whose result other steps ask for by its type. A stored one must survive JSON to the bit.</summary>
public abstract class Step<T>(string name, Stage stage) : Step(name, stage, typeof(T))
    where T : class
{
    protected abstract T Run(string subject, IInputs inputs);

    internal sealed override object Evaluate(string subject, IInputs inputs) => Run(subject, inputs);
}

/// <summary>A step that gives rows of the results table, each with its own status.</summary>
public abstract class FigureStep(string name, Stage stage) : Step(name, stage, typeof(Figure[]))
{
    /// <summary>The scope of the official values that it gives, if any. A stress or an explain computes them again.</summary>
    public virtual string? ValuesOf => null;

    /// <summary>
    /// The figures that are reported as failed if the whole unit fails, so that nothing drops out of a total unnoticed.
    /// </summary>
    protected abstract IEnumerable<Figure> Placeholders(string subject, IInputs inputs);

    protected abstract IEnumerable<Figure> Run(string subject, IInputs inputs);

    internal sealed override object Evaluate(string subject, IInputs inputs) => Run(subject, inputs).ToArray();

    internal IEnumerable<Figure> PlaceholdersOf(string subject, IInputs inputs) => Placeholders(subject, inputs);
}

/// <summary>A step whose figures depend on those of the whole book, such as its capital. It runs with a close's totals.</summary>
public abstract class SummaryStep(string name) : Step(name, Stage.CloseOnly, typeof(Figure[]))
{
    /// <param name="figures">
    /// The official figures. Of trades it has the values and all figures of hedges. Of netting sets it has the figures that are
    /// not split, and the sensitivities of unilateral CVA.
    /// </param>
    /// <param name="inputs">The inputs of the close.</param>
    public abstract IEnumerable<Figure> Summarise(IReadOnlyList<Figure> figures, IInputs inputs);

    internal sealed override object Evaluate(string subject, IInputs inputs) =>
        throw new InvalidOperationException($"{Name} has no units.");
}
