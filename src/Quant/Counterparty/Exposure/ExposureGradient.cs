using System.Numerics.Tensors;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// The derivatives of a netting set's adjustments in every parameter of its tables, by one reverse pass over the paths. The
/// sensitivity to any quote then costs only new tables, and no simulation.
/// </summary>
internal sealed class ExposureGradient
{
    // Each group of batches has its own gradient, and their spread gives the standard error.
    private const int MaxGroups = 8;

    private readonly IReadOnlyList<Adjustment> _outputs;
    private readonly (double[] OnSamples, double[][] OnControls, double[][] OnMeans)[] _seeds;

    // The indices are group, adjustment and parameter.
    private readonly double[][][] _gradients;
    private readonly GroupError[]? _errors;

    /// <param name="risk">The result of the model's one agreement on the same paths.</param>
    /// <param name="outputs">The adjustments that are differentiated.</param>
    /// <param name="hasErrors">Whether changes get standard errors. Without them, each thread needs only one gradient.</param>
    public ExposureGradient(ExposureModel model, CounterpartyRisk risk, IReadOnlyList<Adjustment> outputs, bool hasErrors = true)
    {
        var options = model.Case.Request.Simulation;
        var parameters = model.Tabulation.Parameters.Count;
        Model = model;
        _outputs = outputs;

        // A unilateral loss is so like the bilateral one that it takes the same regression on its own controls.
        var estimates = outputs
            .Select(output => output.Supposes().Defaulter() is { } party ? AdjustmentKinds.Bilateral[(int)party] : output)
            .Select(adjustment => risk.Samples![adjustment])
            .ToList();
        _seeds = [.. estimates.Select(estimate => estimate.Adjoints())];
        _gradients = new double[Math.Min(options.Batches, hasErrors ? MaxGroups : options.Threads)][][];
        _errors = hasErrors ? [.. estimates.Select(ErrorOf)] : null;
        ExposureEngine.ForEach(_gradients.Length, model, options.Threads, (group, batch) =>
        {
            double[][] sums = [.. outputs.Select(_ => new double[parameters])];
            foreach (var index in BatchesOf(group))
            {
                Differentiate(index, batch, sums);
            }

            _gradients[group] = sums;
        });
    }

    public ExposureModel Model { get; }

    /// <summary>Whether a model on another market has tables of the same meaning, so that this gradient applies to it.</summary>
    public bool AppliesTo(ExposureModel bumped) => Model.Tabulation.Matches(bumped.Tabulation);

    /// <summary>The first-order change in the adjustments on another market.</summary>
    public AdjustmentChanges ChangeTo(ExposureModel bumped) =>
        ChangesByName(bumped).Values.Aggregate(NoChange(), (sum, change) => sum + change);

    /// <summary>The same, split by the name whose tables have changed. What belongs to no name is under the empty one.</summary>
    public Dictionary<string, AdjustmentChanges> ChangesByName(ExposureModel bumped)
    {
        var changes = new Dictionary<string, AdjustmentChanges>();
        var tables = Model.Tabulation.Parameters.Tables;
        var buffer = new double[tables.Max(table => table.RowLength)];
        foreach (var (before, after) in tables.Zip(bumped.Tabulation.Parameters.Tables))
        {
            for (var row = 0; row < before.Rows.Length; row++)
            {
                if (before.Rows[row] != after.Rows[row] && !before.Rows[row].AsSpan().SequenceEqual(after.Rows[row]))
                {
                    var owner = before.Owners?[row] ?? "";
                    var change = changes.GetValueOrDefault(owner) ?? (changes[owner] = NoChange());
                    var difference = buffer.AsSpan(0, before.Rows[row].Length);
                    TensorPrimitives.Subtract(after.Rows[row], before.Rows[row], difference);
                    Add(difference, before.OffsetOf(row), change);
                }
            }
        }

        return changes;
    }

    public AdjustmentChanges NoChange() => new(_outputs.Count, _gradients.Length) { Errors = _errors };

    private IEnumerable<int> BatchesOf(int group) =>
        Enumerable.Range(0, Model.Case.Request.Simulation.Batches).Where(batch => batch % _gradients.Length == group);

    private Range PathsOf(int batch) => Model.Case.Request.Simulation.PathsOf(batch);

    private GroupError ErrorOf(ControlledMean estimate)
    {
        double[] Noise(int control) =>
        [
            .. Enumerable.Range(0, _gradients.Length)
                .Select(group => BatchesOf(group).Sum(batch => estimate.Correction(control, PathsOf(batch)))),
        ];

        return new(_gradients.Length, Enumerable.Range(0, ExposureState.ControlsPerOutlook).Select(Noise));
    }

    private void Add(ReadOnlySpan<double> difference, int offset, AdjustmentChanges change)
    {
        for (var group = 0; group < _gradients.Length; group++)
        {
            for (var output = 0; output < _outputs.Count; output++)
            {
                var slope = TensorPrimitives.Dot(difference, _gradients[group][output].AsSpan(offset, difference.Length));
                change.ByGroup(output)[group] += slope * _gradients.Length;
            }
        }
    }

    // The way forward stores only the states. The way back records each step again, and sweeps it once for each output.
    private void Differentiate(int index, PathBatch batch, double[][] gradients)
    {
        var account = Model.Accounts.Single();
        var paths = PathsOf(index);
        batch.Start(index, ParameterRoles.All);
        for (var step = 0; step < Model.Grid.Steps; step++)
        {
            Model.Advance(batch, step).SaveStates(account);
        }

        var possible = _outputs.Index().Where(each => Model.CanHappen(each.Item.Supposes())).ToList();
        batch.States.StartReversePass(_outputs.Count);
        for (var step = Model.Grid.Steps - 1; step >= 0; step--)
        {
            var state = Model.Advance(batch, step, isRecording: true);
            state.SaveStates(account);
            foreach (var (output, adjustment) in possible)
            {
                var term = state.Term(account, adjustment);
                var controls = state.Controls(adjustment.Supposes());
                batch.Tape.StartSweep(gradients[output]);
                batch.States.Seed(output);
                term.Seed(_seeds[output].OnSamples.AsSpan(paths));
                for (var control = 0; control < controls.Length; control++)
                {
                    var (sample, mean) = controls[control];
                    sample.Seed(_seeds[output].OnControls[control].AsSpan(paths));
                    mean.Seed(_seeds[output].OnMeans[control].AsSpan(paths));
                }

                batch.Tape.Sweep();
            }
        }
    }
}
