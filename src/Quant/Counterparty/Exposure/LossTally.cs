using System.Numerics;
using MathNet.Numerics.Statistics;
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
        var (cva, dva) = (BatchMeans(_cva), BatchMeans(_dva));
        var bccvaError = Error([.. cva.Zip(dva, (ours, theirs) => ours - theirs)]);
        return risk with { Adjustments = new(Mean(cva), Mean(dva), Error(cva), Error(dva), bccvaError) };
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
    private static double Mean(double[] batches) => Math.Max(Require.Finite(batches.Average(), "a simulated loss"), 0);

    // A model that needs no sampling has one batch.
    private static double Error(double[] batches) =>
        batches.Length == 1 ? 0 : batches.StandardDeviation() / Math.Sqrt(batches.Length);

    private double[] BatchMeans(PathSums losses) =>
        [.. controls.Correct(losses.ByPath).Chunk(model.PathsPerBatch).Select(batch => batch.Average())];
}
