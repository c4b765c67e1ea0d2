using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.ReducedForm;

/// <summary>Poisson jumps of a state, by a loading times a size that is uniform on a range (Kolman, 2017, III.2.2.2).</summary>
/// <param name="Frequency">Jumps a year.</param>
public sealed record Jumps(double Frequency, double Smallest, double Largest)
{
    private static readonly (double[] Nodes, double[] Weights) Rule = GaussLegendre.Panels([0, 1], 5);

    public double Frequency { get; } = Require.NotNegative(Frequency, "the frequency of jumps");

    public double Loading { get; init; } = 1;

    /// <summary>Whether the drift takes the mean jump back, as in the pricing equations. In (III.2.17) it does not.</summary>
    public bool IsCompensated { get; init; } = true;

    internal double Compensation => IsCompensated ? Frequency * Loading * (Smallest + Width / 2) : 0;

    /// <summary>What the jumps add to the state's variance in a year.</summary>
    internal double Variance => Moves.Sum(move => move.Frequency * move.Size * move.Size);

    internal IEnumerable<(double Size, double Frequency)> Moves =>
        Rule.Nodes.Zip(Rule.Weights, (node, weight) => (Loading * (Smallest + Width * node), Frequency * weight));

    private double Width { get; } = Require.Positive(Largest - Smallest, "the width of the range of jumps");
}
