using RiskPipeline.Quant;
using RiskPipeline.Quant.PortfolioLoss;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>One figure of a portfolio's loss.</summary>
/// <param name="Name">The obligor of a contribution.</param>
/// <param name="LatticeError">An estimate of what the lattice costs in accuracy.</param>
public sealed record LossFigure(string Measure, double? Level, string? Name, double Value, double? LatticeError = null);

/// <summary>A portfolio's loss under one model: its measures, each obligor's share, and its distribution.</summary>
public sealed class LossReport
{
    // Beyond this, probabilities are of the size of the integration's error.
    private const double FarthestTail = 1e-10;

    private readonly LossModel _model;

    private LossReport(IReadOnlyList<Obligor> obligors, LossRequest request)
    {
        var grid = request.Unit is { } unit ? new(unit) : LossGrid.For(obligors);
        var isExact = request.Model == LossModelKind.Vasicek || grid.IsExactFor(obligors);
        (_model, Model, Obligors) = (request.Build(obligors, grid), request.ModelName, obligors);
        Unit = request.Model == LossModelKind.Vasicek ? null : grid.Unit;

        // A quantile is also uncertain by the unit itself, even if another lattice happens to give the same one.
        var coarser = isExact ? _model : request.Build(obligors, new(2 * grid.Unit));
        LossFigure Figure(string measure, double level, Func<LossModel, double, double> of, double least)
        {
            var value = of(_model, level);
            return new(measure, level, null, value, isExact ? 0 : Math.Max(Math.Abs(of(coarser, level) - value), least));
        }

        Figures =
        [
            new(Measure.MeanLoss, null, null, _model.ExpectedLoss, 0),
            .. request.Levels.SelectMany(level => (LossFigure[])
            [
                Figure(Measure.ValueAtRisk, level, (model, at) => model.ValueAtRisk(at), grid.Unit),
                Figure(Measure.UnexpectedLoss, level, (model, at) => model.UnexpectedLoss(at), grid.Unit),
                Figure(Measure.ExpectedShortfall, level, (model, at) => model.ExpectedShortfall(at), 0),
            ]),
            .. request.Levels.SelectMany(level => obligors.Zip(_model.Contributions(level), (each, part) =>
                new LossFigure(Measure.ShortfallContribution, level, each.Name, part))),
        ];
    }

    public static string[] Columns { get; } = ["model", "measure", "level_pct", "name", "value", "lattice_error"];

    public static string[] DistributionColumns { get; } = ["loss", "probability", "exceedance_probability"];

    public string Model { get; }

    public IReadOnlyList<Obligor> Obligors { get; }

    /// <summary>Of the lattice; null if the model needs none.</summary>
    public double? Unit { get; }

    public IReadOnlyList<LossFigure> Figures { get; }

    public IEnumerable<object?[]> Rows =>
        from each in Figures
        let percent = each.Level is { } level ? Math.Round(100 * level, 10) : (double?)null
        select new object?[] { Model, each.Measure, percent, each.Name, each.Value, each.LatticeError };

    /// <exception cref="RefusedException">The model cannot take this portfolio or request.</exception>
    public static LossReport Of(IReadOnlyList<Obligor> obligors, LossRequest request)
    {
        try
        {
            return new(obligors, request);
        }
        catch (ModelException error)
        {
            throw new RefusedException(error.Message);
        }
    }

    /// <summary>The losses that can happen, each with its probability and that of a greater one.</summary>
    public List<(double Loss, double Probability, double Exceedance)> Distribution()
    {
        var (points, beyond) = (new List<(double, double, double)>(), 0.0);
        foreach (var (loss, probability) in _model.Distribution.Points.Reverse())
        {
            if (probability > 0 && beyond + probability > FarthestTail)
            {
                points.Add((loss, probability, Math.Min(beyond, 1)));
            }

            beyond += probability;
        }

        points.Reverse();
        return points;
    }
}
