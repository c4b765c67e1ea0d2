using System.Numerics;

namespace RiskPipeline.Quant.Copulas;

/// <summary>A dependence between defaults under which names are independent once one common factor is known.</summary>
public abstract record OneFactorCopula
{
    /// <summary>The copulas of which one is drawn for the whole pool. Only they are integrated over.</summary>
    internal virtual (double Chance, OneFactorCopula Copula)[] Regimes => [(1, this)];

    /// <summary>The level below which a name's latent variable falls with the given probability.</summary>
    public abstract double Threshold(double defaultProbability);

    /// <summary>A rule for the factor, fine enough for so many names with such thresholds. Its weights sum to 1.</summary>
    internal abstract (double[] Nodes, double[] Weights) Quadrature(double[] thresholds, int names);

    /// <summary>A name's default probability given the factor, which has one value in each lane.</summary>
    internal abstract Vector<double> Conditional(double threshold, Vector<double> factor);
}
