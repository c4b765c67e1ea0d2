using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>A netting set as the engines see it: times in years, and trades reduced to flows.</summary>
/// <param name="Signal">The drift of the noisy signal in each state.</param>
internal sealed record ContagionBook(HiddenChain Chain, double[] Signal, DiscountCurve Rates, Obligor Counterparty, Obligor Own)
{
    public required IReadOnlyList<Position> Positions { get; init; }

    /// <summary>The times at which exposure jumps. The last is the end of the netting set.</summary>
    public required IReadOnlyCollection<double> Breaks { get; init; }

    public IReadOnlyList<Payment> KnownAmounts { get; init; } = [];

    /// <summary>Years from a party's default to the close-out.</summary>
    public double Window { get; init; }

    public Information Information { get; init; }

    /// <summary>Whether to estimate jumps from spreads, as the model-independent rule needs.</summary>
    public bool EstimatesJumps { get; init; }

    /// <summary>Enough that one step's signal moves the filter only a little, within limits that bound the cost.</summary>
    public double StepsPerYear => Math.Clamp(2.25 * (Signal.Max() - Signal.Min()), 8, 64);
}

/// <summary>What the market knows of the hidden state.</summary>
public enum Information
{
    /// <summary>It sees defaults and a noisy signal. Each default is news, and spreads jump.</summary>
    Incomplete,

    /// <summary>It sees the state itself, so there is no contagion.</summary>
    Full,
}
