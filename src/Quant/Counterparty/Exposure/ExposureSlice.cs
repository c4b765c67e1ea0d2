using System.Numerics;
using RiskPipeline.Quant.Counterparty.Collateral;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>A model of counterparty risk: it supplies weighted close-out scenarios, and knows nothing of collateral.</summary>
internal interface IExposureModel
{
    int Batches { get; }

    int PathsPerBatch { get; }

    /// <summary>The exact means of what the scenarios estimate, to serve as control variates.</summary>
    (DefaultMeans Counterparty, DefaultMeans Own) Means { get; }

    /// <summary>One batch of paths through time. A slice is valid until the next is asked for.</summary>
    IEnumerable<ExposureSlice> Simulate(int batch);
}

/// <summary>Today's value of receiving 1, or the close-out amount, if a party is the first to default.</summary>
internal readonly record struct DefaultMeans(double Unit, double CloseOut);

/// <summary>A batch of paths in one cell of time. Arrays run over blocks of paths; amounts are not discounted.</summary>
internal sealed class ExposureSlice(int blocks, int branches)
{
    public double Time { get; set; }

    public double Discount { get; set; }

    /// <summary>The market value before any default.</summary>
    public Vector<double>[] Value { get; } = new Vector<double>[blocks];

    public DefaultScenarios Counterparty { get; } = new(blocks, branches);

    public DefaultScenarios Own { get; } = new(blocks, branches);
}

/// <summary>What follows if one party is the first to default, within a cell of time.</summary>
internal sealed class DefaultScenarios(int blocks, int branches)
{
    private readonly CloseOut[] _branches = new CloseOut[blocks * branches];

    /// <summary>The probability of that default, and the value just after it.</summary>
    public CloseOut[] AtDefault { get; } = new CloseOut[blocks];

    /// <summary>The same as judged from spreads alone. Only the ratio of the two parties' weights has a meaning.</summary>
    public CloseOut[] Estimated { get; } = new CloseOut[blocks];

    /// <summary>The ways in which the margin period may end. On average their weights add up to the default's.</summary>
    public Span<CloseOut> AtCloseOut(int block) => _branches.AsSpan(block * branches, branches);
}
