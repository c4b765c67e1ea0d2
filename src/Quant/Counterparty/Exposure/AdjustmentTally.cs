using System.Numerics.Tensors;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Sums each path's terms and controls over time, which gives the adjustments and their standard errors.</summary>
internal sealed class AdjustmentTally
{
    private readonly ExposureModel _model;
    private readonly SimulationOptions _options;

    // Each array has a sum for every path. The terms are listed by account.
    private readonly List<Dictionary<Adjustment, double[]>> _terms;
    private readonly Dictionary<Outlook, (double[] Samples, double Mean)[]> _controls;
    private readonly double[,] _marginsToday;

    public AdjustmentTally(ExposureModel model, IReadOnlyList<Adjustment> adjustments)
    {
        _model = model;
        _options = model.Case.Request.Simulation;
        _terms = [.. model.Accounts.Select(_ => adjustments.ToDictionary(each => each, _ => new double[_options.Paths]))];
        _controls = adjustments.Select(adjustment => adjustment.Supposes()).Distinct().ToDictionary(
            outlook => outlook,
            _ => Enumerable.Range(0, ExposureState.ControlsPerOutlook).Select(_ => (new double[_options.Paths], 0.0)).ToArray());
        _marginsToday = new double[model.Accounts.Count, _options.Batches];
    }

    public void Add(ExposureState state)
    {
        var batch = state.Batch;
        var paths = _options.PathsOf(batch);
        for (var index = 0; index < _terms.Count; index++)
        {
            var account = _model.Accounts[index];
            foreach (var (adjustment, sums) in _terms[index])
            {
                state.Term(account, adjustment).AddTo(sums.AsSpan(paths));
            }

            if (state.Step == 0 && state.InitialMargins(account).Modelled is { IsZero: false } margin)
            {
                _marginsToday[index, batch] = TensorPrimitives.Average<double>(margin.Numbers);
            }
        }

        foreach (var (outlook, controls) in _controls)
        {
            var ofStep = _model.CanHappen(outlook) ? state.Controls(outlook) : [];
            for (var index = 0; index < ofStep.Length; index++)
            {
                var (sample, mean) = ofStep[index];
                sample.AddTo(controls[index].Samples.AsSpan(paths));
                if (batch == 0)
                {
                    controls[index].Mean += mean.Numbers[0];
                }
            }
        }
    }

    /// <summary>The adjustments under one of the model's accounts.</summary>
    public CounterpartyRisk Risk(int account)
    {
        var samples = _terms[account].ToDictionary(
            entry => entry.Key, entry => new ControlledMean(entry.Value, _controls[entry.Key.Supposes()]));

        // Controls can push an estimate that is lost in its noise below 0. Only what accrues a spread may be there, since a
        // spread may be negative.
        double ValueOf(Adjustment adjustment) => adjustment switch
        {
            _ when !samples.ContainsKey(adjustment) => 0,
            Adjustment.Fva => ValueOf(Adjustment.Fca) - ValueOf(Adjustment.Fba),
            Adjustment.Colva => samples[adjustment].Value,
            Adjustment.Fca or Adjustment.Fba or Adjustment.Mva when _terms[account][adjustment].Sum() < 0 =>
                samples[adjustment].Value,
            _ => Math.Max(samples[adjustment].Value, 0),
        };

        Estimate Net(IEnumerable<Adjustment> costs, Adjustment? benefit, double scale)
        {
            var byPath = new double[_options.Paths];
            foreach (var cost in costs.Where(samples.ContainsKey))
            {
                TensorPrimitives.Add(byPath, samples[cost].Corrected, byPath);
            }

            if (benefit is { } subtracted)
            {
                TensorPrimitives.Subtract(byPath, samples[subtracted].Corrected, byPath);
            }

            return Summarise(costs.Sum(ValueOf) - (benefit is null ? 0 : ValueOf(benefit.Value)), byPath, scale);
        }

        double ScaleOf(Adjustment adjustment) => adjustment switch
        {
            Adjustment.Cva or Adjustment.Dva => AdjustmentKinds.Bilateral.Sum(ValueOf),
            Adjustment.UnilateralCva or Adjustment.UnilateralDva => AdjustmentKinds.Unilateral.Sum(ValueOf),
            Adjustment.Fca or Adjustment.Fba or Adjustment.Fva => ValueOf(Adjustment.Fca) + ValueOf(Adjustment.Fba),
            _ => Math.Abs(ValueOf(adjustment)),
        };

        var estimates = samples.Keys.ToDictionary(each => each, each => Net([each], benefit: null, ScaleOf(each)));
        var bilateral = Net([Adjustment.Cva], Adjustment.Dva, ScaleOf(Adjustment.Cva));

        // DVA and FBA are two views of one benefit, that we may not pay what we owe. So only the larger counts.
        var benefit = ValueOf(Adjustment.Fba) > ValueOf(Adjustment.Dva) ? Adjustment.Fba : Adjustment.Dva;
        Adjustment[] costs = [Adjustment.Cva, Adjustment.Fca, Adjustment.Colva, Adjustment.Mva, Adjustment.Kva];
        return new(Adjustments.Of(estimates[Adjustment.Cva], estimates[Adjustment.Dva], bilateral))
        {
            Unilateral = estimates.TryGetValue(Adjustment.UnilateralCva, out var unilateralCva)
                ? Adjustments.Of(
                    unilateralCva,
                    estimates[Adjustment.UnilateralDva],
                    Net([Adjustment.UnilateralCva], Adjustment.UnilateralDva, ScaleOf(Adjustment.UnilateralCva)))
                : null,
            Estimates = estimates,
            Bilateral = bilateral,
            Total = Net(costs, benefit, ScaleOf(Adjustment.Cva) + ScaleOf(Adjustment.Fva)),
            Samples = samples,
            ModelledMargin = Enumerable.Range(0, _options.Batches).Average(batch => _marginsToday[account, batch]),
        };
    }

    private Estimate Summarise(double value, double[] byPath, double scale)
    {
        var batches = _options.BatchMeans(byPath);
        var error = new SamplingError(_options.Batches, scale).Of(Estimate.ErrorOfMean(batches), byPath);
        return new(value, error) { Batches = batches };
    }
}
