using System.Numerics.Tensors;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// Euler allocation (Pykhtin and Rosen, 2010). A trade's part is the derivative of the loss in its size, which is the gradient in
/// the netted tables times its own entries. No state of the paths depends on those tables, so each step is swept at once.
/// </summary>
internal sealed class AllocationTally(ExposureModel model, CollateralAccount account) : IDetailTally
{
    // Capital's add-on is no sum over trades, so KVA has no allocation. FVA's is the difference of two others.
    private readonly Dictionary<Adjustment, double[]> _gradients = AdjustmentKinds.Bilateral
        .Concat(model.Case.Request.Costs.Adjustments.Except([Adjustment.Fva, Adjustment.Kva]))
        .ToDictionary(adjustment => adjustment, _ => new double[model.Tabulation.Parameters.Count]);

    private readonly double[] _seeds =
        [.. Enumerable.Repeat(1.0 / model.Case.Request.Simulation.Paths, model.Case.Request.Simulation.PathsPerBatch)];

    public void Add(ExposureState state)
    {
        foreach (var (adjustment, gradient) in _gradients)
        {
            if (state.Term(account, adjustment) is { IsActive: true } term)
            {
                term.Tape.StartSweep(gradient);
                term.Seed(_seeds);
                term.Tape.Sweep();
            }
        }
    }

    public CounterpartyRisk Complete(CounterpartyRisk risk)
    {
        var slopes = model.Case.Portfolio.Trades.Select(trade => model.EntriesOf(trade).ToList())
            .Select(rows => _gradients.ToDictionary(each => each.Key, each => rows.Sum(row => Dot(row, each.Value))))
            .ToList();
        var parts = _gradients.Keys.ToDictionary(
            adjustment => adjustment,
            adjustment => Allocation.Of(risk[adjustment].Value, slopes.ConvertAll(ofTrade => ofTrade[adjustment])));
        if (parts.TryGetValue(Adjustment.Fca, out var costs))
        {
            parts[Adjustment.Fva] = [.. costs.Zip(parts[Adjustment.Fba], (cost, benefit) => cost - benefit)];
        }

        return risk with
        {
            Allocation = [.. parts[Adjustment.Cva].Zip(parts[Adjustment.Dva])],
            AllocatedCosts = parts.Where(entry => entry.Key.IsRunningCost()).ToDictionary(),
        };
    }

    private static double Dot(TradeEntries row, double[] gradient) =>
        TensorPrimitives.Dot<double>(row.Values, gradient.AsSpan(row.Offset, row.Values.Length));
}
