using System.Collections.Concurrent;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Shared.Steps;

/// <summary>
/// Runs steps at one as-of point and caches their results, so that each unit runs at most once. It is thread-safe.
/// </summary>
public sealed class Evaluator
{
    private const long MaxHeapBytes = 512 << 20;

    private readonly ConcurrentDictionary<UnitId, Lazy<Evaluation>> _evaluations = new();
    private readonly ConcurrentDictionary<Scenario, Evaluator> _scenarios = new();
    private readonly IInputReader _reader;
    private readonly Func<UnitId, Type, Evaluation?>? _storedFit;
    private readonly (Evaluator Market, Scenario Scenario)? _parent;

    /// <summary>Makes an evaluator of the market as it is stored.</summary>
    /// <param name="storedFit">Finds a stored outcome, of the given type, that is still valid at this as-of point.</param>
    public Evaluator(StepCatalog steps, IInputReader reader, Func<UnitId, Type, Evaluation?>? storedFit = null)
    {
        Steps = steps;
        _reader = reader;
        _storedFit = storedFit;
    }

    private Evaluator(Evaluator market, Scenario scenario)
        : this(market.Steps, market._reader) => _parent = (market, scenario);

    public AsOf AsOf => _reader.AsOf;

    /// <summary>The steps that are run on all figures of a close.</summary>
    public IReadOnlyList<SummaryStep> Summaries => Steps.Summaries;

    /// <summary>Every evaluation so far, whether a caller or another step asked for it.</summary>
    public IEnumerable<Evaluation> Evaluated => _evaluations.Values.Where(lazy => lazy.IsValueCreated).Select(lazy => lazy.Value);

    /// <summary>The inputs as a step would see them, for reading outside any step. The object is for one thread only.</summary>
    public IInputs Inputs => new RecordingInputs(this);

    internal StepCatalog Steps { get; }

    /// <inheritdoc cref="IInputs.IsClosing"/>
    internal bool IsClosing { get; init; }

    /// <summary>The cache that it shares with the live evaluators of other as-of points.</summary>
    internal LiveResultCache? LiveCache { get; init; }

    public Evaluation Evaluate(UnitId unit) => Evaluate(unit, mayLoad: false);

    /// <summary>The units that a close, or the live run, has at this as-of point, in <see cref="UnitId.Order"/>.</summary>
    public IEnumerable<UnitId> Units(bool isClose)
    {
        if (Evaluate(Plan.Unit).Value is not Plan plan)
        {
            return [];
        }

        return plan.For(isClose).Select(unit => unit.Key).Order(UnitId.Order).Select(UnitId.Parse);
    }

    /// <summary>Runs a function as if it were a unit, without caching the result.</summary>
    public Evaluation Compute(UnitId unit, Func<IInputs, object> function)
    {
        var inputs = new RecordingInputs(this);
        var outcome = inputs.Attempt($"{unit.Subject} {unit.Step}".Trim(), function);
        return new(unit, outcome.Value, [.. outcome.Caveats.Union(inputs.Faults)], inputs.Reads);
    }

    /// <summary>
    /// An evaluator of the market under a scenario. It is not cached, so use it for a scenario that is needed once.
    /// </summary>
    public Evaluator Under(Scenario scenario) => new(this, scenario);

    /// <summary>Copies from an earlier evaluator of the same date the results whose inputs have not changed.</summary>
    /// <param name="isFrozen">Selects results that are copied although their inputs have changed.</param>
    public void Inherit(Evaluator earlier, IReadOnlySet<InputKey> changed, Func<Evaluation, bool>? isFrozen = null)
    {
        foreach (var (unit, evaluation) in earlier._evaluations)
        {
            if (evaluation is { IsValueCreated: true, Value: { Fault: null } outcome }
                && (!outcome.DependsOnAny(changed) || isFrozen?.Invoke(outcome) == true))
            {
                _evaluations[unit] = evaluation;
            }
        }
    }

    /// <summary>Records a unit that hangs or crashes as failed, so that its dependants fail too.</summary>
    internal Evaluation GiveUp(UnitId unit, string reason)
    {
        var fault = new Caveat(Status.Failed, $"{unit} {reason}", IsFault: true);
        var failure = WithPlaceholders(new(unit, null, [fault], new RecordingInputs(this).Reads));
        _evaluations[unit] = new(failure);
        return failure;
    }

    /// <summary>
    /// Drops the cached valuations of some subjects if the heap has grown large, so that memory does not grow with the book.
    /// Whatever is asked for again is computed again, to the same bits.
    /// </summary>
    internal void FreeMemory(IEnumerable<string> subjects)
    {
        var budget = Math.Min(MaxHeapBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3);
        if (GC.GetTotalMemory(forceFullCollection: false) < budget)
        {
            return;
        }

        var steps = Steps.All.Where(step => step.Stage >= Stage.Valuation).ToList();
        List<UnitId> units = [.. subjects.Distinct().SelectMany(subject => steps.Select(step => new UnitId(step.Name, subject)))];
        Forget(units);
    }

    internal Evaluator UnderShared(Scenario scenario) => _scenarios.GetOrAdd(scenario, _ => new(this, scenario));

    /// <summary>Reads an input key under this evaluator's scenario, and adds the stored keys that it took to a set.</summary>
    internal IReadOnlyList<object> Read(InputKey inputKey, HashSet<InputKey> reads)
    {
        if (_parent is not var (market, scenario))
        {
            return PublicationLag.Read(inputKey, AsOf.Date, stored =>
            {
                reads.Add(stored);
                return _reader.Read(stored);
            });
        }

        if (!scenario.Touches(inputKey))
        {
            return market.Read(inputKey, reads);
        }

        return QuoteFamily.Of(inputKey) is null
            ? scenario.Rows(inputKey, market.Read(inputKey, reads))
            : scenario.Quotes(inputKey, query => [.. market.Read(query.InputKey, reads).Cast<Quote>()]);
    }

    /// <summary>Evaluates a unit, or returns its cached result.</summary>
    /// <param name="mayLoad">Whether a stored fit may be loaded instead of being computed.</param>
    internal Evaluation Evaluate(UnitId unit, bool mayLoad)
    {
        var evaluation = _evaluations.GetOrAdd(unit, _ => new(() => LiveCache is null
            ? LoadOrCompute(unit, mayLoad)
            : LiveCache.Find(unit, AsOf) ?? LiveCache.Add(LoadOrCompute(unit, mayLoad), AsOf)));
        try
        {
            return evaluation.Value;
        }
        catch (UnavailableException)
        {
            // An outage says nothing about the unit, so it must not be cached.
            _evaluations.TryRemove(KeyValuePair.Create(unit, evaluation));
            throw;
        }
    }

    private void Forget(List<UnitId> units)
    {
        foreach (var unit in units)
        {
            // A unit that has been given up must stay so, or its dependants would run it again.
            if (_evaluations.TryGetValue(unit, out var cached) && cached is { IsValueCreated: true, Value.Fault: null })
            {
                _evaluations.TryRemove(unit, out _);
                LiveCache?.Remove(unit);
            }
        }

        foreach (var (_, scenario) in _scenarios)
        {
            scenario.Forget(units);
        }
    }

    private Evaluation LoadOrCompute(UnitId unit, bool mayLoad)
    {
        // Only a store that another build planned can ask for an unknown step, and the next plan drops it.
        if (Steps.Named(unit.Step) is not { } step)
        {
            return Compute(unit, _ => throw new UnusableInputException($"this build has no step '{unit.Step}'"));
        }

        if (_parent is var (market, scenario))
        {
            var unchanged = market.Evaluate(unit, mayLoad);
            if (step.IgnoresScenarios || scenario.Freezes(step.Result) || !unchanged.Reads.Any(scenario.Touches))
            {
                return unchanged;
            }
        }
        else if (mayLoad && step.Stage == Stage.SlowCalibration && _storedFit?.Invoke(unit, step.Result) is { } stored)
        {
            // Only slow fits are loaded, because a quick one takes less time to compute than to fetch.
            return stored;
        }

        return WithPlaceholders(Compute(unit, inputs => step.Evaluate(unit.Subject, inputs)));
    }

    /// <summary>Gives a figure step that failed as a whole its placeholder figures, each marked as failed.</summary>
    private Evaluation WithPlaceholders(Evaluation evaluation)
    {
        if (evaluation.Value is not null || Steps.Named(evaluation.Unit.Step) is not FigureStep step)
        {
            return evaluation;
        }

        var placeholders = Compute(evaluation.Unit, inputs => step.PlaceholdersOf(evaluation.Unit.Subject, inputs)
            .Select(placeholder => placeholder.WithCaveats(evaluation.Caveats)).ToArray());
        return evaluation with { Value = placeholders.Value, Reads = evaluation.Reads.Union(placeholders.Reads).ToHashSet() };
    }
}
