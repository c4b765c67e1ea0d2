using System.Numerics;
using RiskPipeline.Quant.Counterparty.Collateral;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>CVA and DVA, with their standard errors.</summary>
internal sealed class LossTally(IExposureModel model, DefaultControls controls) : ITally
{
    private readonly PathSums _cva = new(model);
    private readonly PathSums _dva = new(model);

    public void Add(int batch, ExposureSlice slice, MarginAccount account)
    {
        Add(slice.Counterparty, account.Terms.CounterpartyDefault, account.Balance, slice.Discount, _cva.Of(batch));
        Add(slice.Own, account.Terms.OwnDefault, account.Balance, slice.Discount, _dva.Of(batch));
    }

    public CounterpartyRisk Complete(CounterpartyRisk risk)
    {
        (double, double)[] batches = [.. BatchMeans(_cva).Zip(BatchMeans(_dva))];
        var means = Adjustments.Of(batches);
        return risk with { Adjustments = means with { Cva = Loss(means.Cva), Dva = Loss(means.Dva) }, Batches = batches };
    }

    private static void Add(
        DefaultScenarios party, CloseOutLoss loss, Vector<double>[] balance, double discount, Span<Vector<double>> sums)
    {
        for (var block = 0; block < sums.Length; block++)
        {
            foreach (ref readonly var closeOut in party.AtCloseOut(block))
            {
                sums[block] += discount * loss.WeightedLoss(closeOut, balance[block]);
            }
        }
    }

    // A loss is never negative, but the controls can push an estimate that is lost in its noise below 0.
    private static double Loss(double mean) => Math.Max(Require.Finite(mean, "a simulated loss"), 0);

    private double[] BatchMeans(PathSums losses) =>
        [.. controls.Correct(losses.ByPath).Chunk(model.PathsPerBatch).Select(batch => batch.Average())];
}
