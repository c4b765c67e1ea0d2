using RiskPipeline.Quant;
using RiskPipeline.Quant.PortfolioLoss;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>Reads the rows of one table of exposures.</summary>
/// <param name="store">The stored market, which is opened only if a row refers to a calibrated name.</param>
public sealed class ExposureTable(LossRequest request, Lazy<Evaluator> store)
{
    private const double DefaultRecovery = 0.4;

    private static readonly Column Name = Column.Text("name");
    private static readonly Column Exposure = Column.NotNegative("exposure");
    private static readonly Column Pd = Column.Percent("pd_pct");
    private static readonly Column PdStdDev = Column.Percent("pd_sd_pct");
    private static readonly Column Calibrated = Column.Text("calibrated_name");
    private static readonly Column Correlation = Column.Percent("correlation_pct");
    private static readonly Column Recovery = Column.Percent("recovery_pct");
    private static readonly Column RecoveryStdDev = Column.Percent("recovery_sd_pct");
    private static readonly Column RecoveryCorrelation = Column.Percent("recovery_correlation_pct");

    private static readonly Column RecoveryOutcomes = new(
        "recovery_outcomes_pct",
        "recoveries with their probabilities, such as 20@30 60@70",
        text => Outcomes(text).All(entry => entry is { Value: >= 0 and <= 1, Probability: >= 0 and <= 1 }) ? text : null);

    private readonly HashSet<string> _names = new(Names.Comparer);
    private readonly List<(string Remark, string Name)> _remarks = [];

    public static Column[] Required { get; } = [Name, Exposure];

    public static Column[] Optional { get; } =
        [Pd, PdStdDev, Calibrated, Correlation, Recovery, RecoveryStdDev, RecoveryOutcomes, RecoveryCorrelation];

    /// <summary>Each value that was assumed or left unused, with the borrowers that it concerns.</summary>
    public IEnumerable<string> Warnings =>
        _remarks.GroupBy(entry => entry.Remark, entry => entry.Name, (remark, names) => $"{Names.ListFew(names)}: {remark}");

    /// <summary>Reads one borrower's row.</summary>
    /// <exception cref="CellException">The row cannot be used.</exception>
    public Obligor Read(Cells row)
    {
        var name = row.RequiredText(Name);

        // Two rows would default separately, which hides the concentration.
        CellException.ThrowIf(!_names.Add(name), Name, $"is '{name}' again; give each borrower one row, with its whole exposure");
        CellException.ThrowIf(row.Has(Pd) == row.Has(Calibrated), Pd, "or calibrated_name is needed, but not both");
        if (Names.Match(name, "total"))
        {
            _remarks.Add(("counted as a borrower; remove the row if it is the sum of the others", name));
        }

        var calibrated = row.Text(Calibrated) is { } storedName ? Find(storedName, name) : null;
        var pd = row.Fraction(Pd) ?? calibrated!.DefaultProbability;
        var pdDistribution = row.Fraction(PdStdDev) is { } standardDeviation and > 0
            ? AttributingErrorsTo(PdStdDev, () => DiscreteDistribution.GammaOf(pd, standardDeviation))
            : DiscreteDistribution.Certain(pd);
        var recovery = RecoveryDistribution(row, name, calibrated);
        CellException.ThrowIf(
            row.Number(RecoveryCorrelation) > 0 && !(row.Number(RecoveryStdDev) > 0) && !row.Has(RecoveryOutcomes),
            RecoveryCorrelation,
            "needs an uncertain recovery: recovery_sd_pct or recovery_outcomes_pct");
        return new(name, row.RequiredNumber(Exposure), pdDistribution, recovery, CorrelationOf(row, name, calibrated))
        {
            RecoveryCorrelation = row.Fraction(RecoveryCorrelation) ?? 0,
        };
    }

    /// <summary>Parses pairs of recovery@probability in percent, such as 20@30 60@70. A malformed pair gives NaN.</summary>
    private static IEnumerable<(double Value, double Probability)> Outcomes(string text) =>
        from outcome in text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let parts = Array.ConvertAll(outcome.Split('@'), part => CellText.Number(part) / 100 ?? double.NaN)
        select parts is [var value, var probability] ? (value, probability) : (double.NaN, double.NaN);

    /// <summary>Builds a distribution, and reports a model's error as a fault in the given column.</summary>
    private static DiscreteDistribution AttributingErrorsTo(Column column, Func<DiscreteDistribution> make)
    {
        try
        {
            return make();
        }
        catch (ModelException error)
        {
            throw new CellException(column, $"cannot be used: {error.Message}");
        }
    }

    /// <summary>
    /// The row's listed outcomes, or a beta distribution if it has a standard deviation, or else a fixed recovery.
    /// </summary>
    private DiscreteDistribution RecoveryDistribution(Cells row, string name, CalibratedName? calibrated)
    {
        if (row.Text(RecoveryOutcomes) is { } outcomes)
        {
            CellException.ThrowIf(
                row.Has(Recovery) || row.Has(RecoveryStdDev), RecoveryOutcomes, "leaves no room for recovery_pct or its sd");
            return AttributingErrorsTo(RecoveryOutcomes, () => new(Outcomes(outcomes)));
        }

        var mean = row.Fraction(Recovery) ?? calibrated?.Recovery ?? Assumed(Recovery, DefaultRecovery, name);
        return row.Fraction(RecoveryStdDev) is { } standardDeviation and > 0
            ? AttributingErrorsTo(RecoveryStdDev, () => DiscreteDistribution.BetaOf(mean, standardDeviation))
            : DiscreteDistribution.Certain(mean);
    }

    /// <summary>The row's asset correlation, or 0 under CreditRisk+, which does not use one.</summary>
    private double CorrelationOf(Cells row, string name, CalibratedName? calibrated)
    {
        if (request.Model != LossModelKind.CreditriskPlus)
        {
            return row.Fraction(Correlation) ?? calibrated?.Correlation
                ?? Assumed(Correlation, Entity.DefaultAssetCorrelation, name);
        }

        Column[] unused = [Correlation, RecoveryCorrelation, PdStdDev];
        _remarks.AddRange(unused.Where(row.Has).Select(column => ($"CreditRisk+ makes no use of {column.Name}", name)));
        return 0;
    }

    /// <summary>Returns the default value of a blank cell, and records that it was assumed.</summary>
    private double Assumed(Column column, double value, string name)
    {
        _remarks.Add((FormattableString.Invariant($"{column.Name} is not given, so it is taken as {100 * value:0}"), name));
        return value;
    }

    /// <summary>Looks up a calibrated name in the store, and records its caveats against the borrower.</summary>
    private CalibratedName Find(string storedName, string name)
    {
        var outcome = store.Value.Compute(
            new("curve", storedName), inputs => CalibratedName.Of(storedName, request.Years, inputs));
        var calibrated = outcome.Value as CalibratedName
            ?? throw new CellException(Calibrated, $"has no default probability: {outcome.Caveats.Reason()}");
        _remarks.AddRange(outcome.Caveats.Select(caveat => (caveat.Reason, name)));
        return calibrated;
    }
}
