using MathNet.Numerics.Statistics;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The changes in some adjustments, as each independent group of paths estimates them.</summary>
internal sealed class AdjustmentChanges(int outputs, int groups)
{
    private readonly double[] _estimates = new double[outputs * groups];

    /// <summary>How each adjustment's groups give a standard error, or null if the changes are given none.</summary>
    public IReadOnlyList<GroupError>? Errors { get; init; }

    /// <summary>The sum of the sizes of the changes.</summary>
    public double Size => Enumerable.Range(0, outputs).Sum(output => Math.Abs(Value(output)));

    public static AdjustmentChanges operator +(AdjustmentChanges left, AdjustmentChanges right) => left.Plus(1, right);

    public static AdjustmentChanges operator -(AdjustmentChanges left, AdjustmentChanges right) => left.Plus(-1, right);

    /// <summary>Changes that have no sampling error.</summary>
    public static AdjustmentChanges Exactly(params double[] values)
    {
        var changes = new AdjustmentChanges(values.Length, groups: 1);
        values.CopyTo(changes._estimates, 0);
        return changes;
    }

    public Span<double> ByGroup(int output) => _estimates.AsSpan(output * groups, groups);

    public double Value(int output) => ArrayStatistics.Mean(ByGroup(output).ToArray());

    public double StandardError(int output) => Errors?[output].Of(ByGroup(output)) ?? 0;

    private AdjustmentChanges Plus(double multiple, AdjustmentChanges other)
    {
        var sum = new AdjustmentChanges(outputs, groups) { Errors = Errors };
        for (var i = 0; i < _estimates.Length; i++)
        {
            sum._estimates[i] = _estimates[i] + multiple * other._estimates[i];
        }

        return sum;
    }
}
