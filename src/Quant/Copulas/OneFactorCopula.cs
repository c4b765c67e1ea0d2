namespace RiskPipeline.Quant.Copulas;

/// <summary>A dependence between defaults under which names are independent once one common factor is known.</summary>
public abstract record OneFactorCopula
{
    /// <summary>The level below which a name's latent variable falls with the given probability.</summary>
    internal abstract double Threshold(double defaultProbability);

    /// <summary>A rule for integrating over the factor, fine enough for a pool with these thresholds. Weights sum to 1.</summary>
    internal abstract (double[] Nodes, double[] Weights) Quadrature(double[] thresholds);

    /// <summary>A name's default probability given the factor.</summary>
    internal abstract double Conditional(double threshold, double factor);

    /// <summary>The derivative of <see cref="Conditional"/> in the name's unconditional default probability.</summary>
    internal abstract double ConditionalSlope(double threshold, double factor);
}
