using System.Numerics;

namespace RiskPipeline.Quant.Copulas;

/// <summary>A dependence between defaults under which names are independent once one common factor is known.</summary>
public abstract record OneFactorCopula
{
    /// <summary>The level below which a name's latent variable falls with the given probability.</summary>
    internal abstract double Threshold(double defaultProbability);

    /// <summary>A rule for integrating over the factor, fine enough for a pool with these thresholds. Weights sum to 1.</summary>
    internal abstract (double[] Nodes, double[] Weights) Quadrature(double[] thresholds);

    /// <summary>A name's default probability given the factor, which has one value in each lane.</summary>
    internal abstract Vector<double> Conditional(double threshold, Vector<double> factor);

    /// <summary>The derivative of <see cref="Conditional"/> in the name's unconditional default probability.</summary>
    internal abstract Vector<double> ConditionalSlope(double threshold, Vector<double> factor);
}
