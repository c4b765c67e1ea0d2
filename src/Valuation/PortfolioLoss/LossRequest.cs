using RiskPipeline.Quant.PortfolioLoss;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Valuation.PortfolioLoss;

/// <summary>
/// The model, confidence levels and parameters of a loss calculation. Levels and volatilities are fractions, not percentages.
/// </summary>
public sealed record LossRequest(LossModelKind Model, IReadOnlyList<double> Levels)
{
    /// <summary>The models, by the names that a user types.</summary>
    public static IReadOnlyDictionary<string, LossModelKind> Models { get; } =
        Enum.GetValues<LossModelKind>().ToDictionary(model => model.ToSnakeCase());

    /// <summary>The horizon, in years, of the default probabilities of calibrated names.</summary>
    public double Years { get; init; } = 1;

    /// <summary>The degrees of freedom of the double-t model.</summary>
    public double DegreesOfFreedom { get; init; } = 3;

    /// <summary>The standard deviation of the CreditRisk+ sector factor, whose mean is 1.</summary>
    public double SectorVolatility { get; init; } = 0.5;

    /// <summary>The loss unit of the lattice. If null, it is chosen from the portfolio.</summary>
    public double? Unit { get; init; }

    internal string ModelName => Model.ToSnakeCase();

    internal LossModel Build(IReadOnlyList<Obligor> obligors, LossGrid grid) => Model switch
    {
        LossModelKind.Gaussian => FactorLoss.Gaussian(obligors, grid),
        LossModelKind.DoubleT => FactorLoss.DoubleT(obligors, DegreesOfFreedom, grid),
        LossModelKind.Vasicek => new VasicekLoss(obligors),
        _ => new CreditRiskPlusLoss(obligors, SectorVolatility, grid),
    };
}
