namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A part of a portfolio that is independent of the others once the common factor is known.</summary>
internal interface IConditionalLoss
{
    /// <summary>What it can lose. Whatever chance these leave is that of losing nothing.</summary>
    double[] Losses { get; }

    /// <summary>Fills in the chance of each of <see cref="Losses"/>.</summary>
    void Chances(double factor, Span<double> chances);
}
