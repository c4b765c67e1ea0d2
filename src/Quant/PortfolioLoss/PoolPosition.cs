namespace RiskPipeline.Quant.PortfolioLoss;

/// <summary>A position whose loss follows from what a pool of the obligors loses in all, such as tranches on that pool.</summary>
/// <param name="MemberLosses">By obligor, what its default costs the pool: 0 if it is not a member.</param>
/// <param name="Loss">The position's loss for each loss of the pool.</param>
public sealed record PoolPosition(IReadOnlyList<double> MemberLosses, Func<double, double> Loss);
