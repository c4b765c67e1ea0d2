using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using RiskPipeline.Quant.Counterparty.Collateral;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Applies collateral to any model's scenarios and adds up the losses.</summary>
/// <param name="firstCall">The time of the first margin call.</param>
internal sealed class ExposureLosses(IExposureModel model, double firstCall = 0)
{
    /// <summary>The adjustments under each agreement, all on the same paths.</summary>
    public Adjustments[] Adjust(IReadOnlyList<MarginTerms> agreements)
    {
        var losses = agreements.Select(_ => (Cva: ByPath(), Dva: ByPath())).ToArray();
        var (theirs, ours) = ((Unit: ByPath(), CloseOut: ByPath()), (Unit: ByPath(), CloseOut: ByPath()));
        for (var batch = 0; batch < model.Batches; batch++)
        {
            var accounts = agreements.Select(terms => new MarginAccount(terms, model.PathsPerBatch, firstCall)).ToArray();
            foreach (var slice in model.Simulate(batch))
            {
                AddControls(slice.Counterparty, slice.Discount, Part(theirs.Unit, batch), Part(theirs.CloseOut, batch));
                AddControls(slice.Own, slice.Discount, Part(ours.Unit, batch), Part(ours.CloseOut, batch));
                for (var i = 0; i < accounts.Length; i++)
                {
                    accounts[i].Call(slice);
                    AddLosses(slice, accounts[i], Part(losses[i].Cva, batch), Part(losses[i].Dva, batch));
                }
            }
        }

        var (counterparty, own) = model.Means;
        var controls = new ControlVariates(
            (theirs.CloseOut, counterparty.CloseOut), (ours.CloseOut, own.CloseOut),
            (theirs.Unit, counterparty.Unit), (ours.Unit, own.Unit));
        return [.. losses.Select(loss => Estimate(controls.Correct(loss.Cva), controls.Correct(loss.Dva)))];
    }

    /// <summary>The probability that our undiscounted loss exceeds a level, given that one of the parties defaults.</summary>
    public double ProbabilityOfLossAbove(double level, MarginTerms terms)
    {
        var (above, defaults) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var batch = 0; batch < model.Batches; batch++)
        {
            var account = new MarginAccount(terms, model.PathsPerBatch, firstCall);
            foreach (var slice in model.Simulate(batch))
            {
                account.Call(slice);
                for (var block = 0; block < account.Balance.Length; block++)
                {
                    defaults += slice.Counterparty.AtDefault[block].Weight + slice.Own.AtDefault[block].Weight;
                    foreach (var (weight, amount) in slice.Counterparty.AtCloseOut(block))
                    {
                        var loss = terms.CounterpartyDefault.Loss(amount, account.Balance[block]);
                        above += Vector.ConditionalSelect(Vector.GreaterThan(loss, new(level)), weight, Vector<double>.Zero);
                    }
                }
            }
        }

        return Vector.Sum(above) / Require.Positive(Vector.Sum(defaults), "the probability that a party defaults");
    }

    private static void AddControls(
        DefaultScenarios party, double discount, Span<Vector<double>> unit, Span<Vector<double>> value)
    {
        for (var block = 0; block < unit.Length; block++)
        {
            var (weight, amount) = party.AtDefault[block];
            unit[block] += discount * weight;
            value[block] += discount * weight * amount;
        }
    }

    private static void AddLosses(ExposureSlice slice, MarginAccount account, Span<Vector<double>> cva, Span<Vector<double>> dva)
    {
        var (theirs, ours) = (account.Terms.CounterpartyDefault, account.Terms.OwnDefault);
        for (var block = 0; block < cva.Length; block++)
        {
            foreach (ref readonly var closeOut in slice.Counterparty.AtCloseOut(block))
            {
                cva[block] += slice.Discount * theirs.WeightedLoss(closeOut, account.Balance[block]);
            }

            foreach (ref readonly var closeOut in slice.Own.AtCloseOut(block))
            {
                dva[block] += slice.Discount * ours.WeightedLoss(closeOut, account.Balance[block]);
            }
        }
    }

    private Adjustments Estimate(double[] cvaByPath, double[] dvaByPath)
    {
        double[] BatchMeans(double[] byPath) => [.. byPath.Chunk(model.PathsPerBatch).Select(batch => batch.Average())];

        // A loss is never negative, but the controls can push an estimate that is lost in its noise below 0.
        static double Mean(double[] batches) => Math.Max(Require.Finite(batches.Average(), "a simulated loss"), 0);

        var (cva, dva) = (BatchMeans(cvaByPath), BatchMeans(dvaByPath));
        return new(Mean(cva), Mean(dva), Error(cva), Error(dva), Error([.. cva.Zip(dva, (ours, theirs) => ours - theirs)]));
    }

    // A model that needs no sampling has one batch.
    private static double Error(double[] batches) =>
        batches.Length == 1 ? 0 : batches.StandardDeviation() / Math.Sqrt(batches.Length);

    private double[] ByPath() => new double[model.Batches * model.PathsPerBatch];

    private Span<Vector<double>> Part(double[] byPath, int batch) =>
        MemoryMarshal.Cast<double, Vector<double>>(byPath.AsSpan(batch * model.PathsPerBatch, model.PathsPerBatch));
}
