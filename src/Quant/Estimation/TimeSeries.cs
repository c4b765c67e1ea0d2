namespace RiskPipeline.Quant.Estimation;

/// <summary>A Markov process as its transition density over a time: a function of where it starts and where it ends.</summary>
public delegate Func<TState, TState, double> Transition<TState>(double gap);

/// <summary>Observations at rising times, which need not be evenly spaced (Kolman 2017, Appendix D).</summary>
public sealed class TimeSeries<TState>
{
    private readonly double[] _gaps;

    public TimeSeries(IReadOnlyList<double> times, IReadOnlyList<TState> values)
    {
        Require.That(times.Count == values.Count && times.Count > 1, "a series needs two values or more, and a time for each");
        (_gaps, Values) = ([.. times.Zip(times.Skip(1), (early, late) => Math.Round(late - early, 12))], values);
        Require.That(Array.TrueForAll(_gaps, gap => gap > 0 && double.IsFinite(gap)), "the dates of a series must rise");
    }

    public IReadOnlyList<TState> Values { get; }

    /// <summary>The time from each value to the next.</summary>
    public IReadOnlyList<double> Gaps => _gaps;

    /// <summary>Given the first value.</summary>
    public double LogLikelihood(Transition<TState> process) => LogDensities(process).Sum();

    /// <summary>The estimates are of the real world, not of pricing.</summary>
    public MaximumLikelihood Fit(Func<double[], Transition<TState>> family, double[] start) =>
        MaximumLikelihood.Fit(parameters => LogDensities(family(parameters)), start);

    /// <summary>One density is built for each distinct gap.</summary>
    private double[] LogDensities(Transition<TState> process)
    {
        var byGap = _gaps.Distinct().ToDictionary(gap => gap, gap => process(gap));
        return [.. _gaps.Select((gap, i) => Math.Log(byGap[gap](Values[i], Values[i + 1])))];
    }
}
