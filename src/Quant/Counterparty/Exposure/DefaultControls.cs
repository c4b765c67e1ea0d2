using System.Runtime.CompilerServices;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Each party's default and its close-out amount along the paths, as control variates for the losses.</summary>
internal sealed class DefaultControls(IExposureModel model)
{
    private readonly (PathSums Unit, PathSums CloseOut) _theirs = (new(model), new(model));
    private readonly (PathSums Unit, PathSums CloseOut) _ours = (new(model), new(model));
    private ControlVariates? _fitted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int batch, ExposureSlice slice)
    {
        Add(batch, slice.Counterparty, slice.Discount, _theirs);
        Add(batch, slice.Own, slice.Discount, _ours);
    }

    /// <summary>Once all paths are in: samples with the same expectation and less noise.</summary>
    public double[] Correct(double[] byPath) => (_fitted ??= Fit()).Correct(byPath);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(int batch, DefaultScenarios party, double discount, (PathSums Unit, PathSums CloseOut) sums)
    {
        var unit = sums.Unit.Of(batch);
        var closeOut = sums.CloseOut.Of(batch);
        for (var block = 0; block < unit.Length; block++)
        {
            var (weight, amount) = party.AtDefault[block];
            unit[block] += discount * weight;
            closeOut[block] += discount * weight * (party.Control?[block] ?? amount);
        }
    }

    private ControlVariates Fit() => model.Means is var (theirs, ours)
        ? new(
            (_theirs.CloseOut.ByPath, theirs.CloseOut), (_ours.CloseOut.ByPath, ours.CloseOut),
            (_theirs.Unit.ByPath, theirs.Unit), (_ours.Unit.ByPath, ours.Unit))
        : new();
}
