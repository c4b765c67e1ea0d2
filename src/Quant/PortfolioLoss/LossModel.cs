namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A portfolio's default loss to one horizon (Kolman 2017, IV.2). No model here simulates.</summary>
public abstract class LossModel
{
    public abstract LossDistribution Distribution { get; }

    public virtual double ExpectedLoss => Distribution.Mean;

    public virtual double ValueAtRisk(double level) => Distribution.ValueAtRisk(level);

    public double UnexpectedLoss(double level) => ValueAtRisk(level) - ExpectedLoss;

    public virtual double ExpectedShortfall(double level) => Distribution.ExpectedShortfall(level);

    /// <summary>Each obligor's mean loss over the outcomes that make up the expected shortfall. They sum to it.</summary>
    public abstract double[] Contributions(double level);
}
