using MathNet.Numerics.Distributions;
using RiskPipeline.Quant.PortfolioLoss;

namespace RiskPipeline.Papers.Kolman.Part4;

/// <summary>Table 20: risk measures under six loss models, for a portfolio generated as section IV.2.8 describes.</summary>
internal static class LossTable
{
    private const double Confidence = 0.999;
    private const int Names = 100;
    private const double LossUnit = 10;
    private const double MinimumExposure = 100;
    private const double ExposureRange = 200;
    private const double MaxDefaultProbability = 0.2;
    private const double MaxCorrelation = 0.4;
    private const double RecoveryAlpha = 2;
    private const double RecoveryBeta = 5;
    private const int RecoveryCohorts = 10;
    private const double DegreesOfFreedom = 3;
    private const double LowVolatility = 0.5;
    private const double HighVolatility = 1;

    private const string Unprinted = "The portfolio is not printed. Ours follows the same distributions, so compare ratios.";

    /// <summary>
    /// Obligors with uniform exposures, default probabilities and correlations, and beta-distributed recoveries. Each attribute
    /// follows its own low-discrepancy sequence, which fills the ranges more evenly than random draws would.
    /// </summary>
    public static Obligor[] Portfolio(int names) => [.. Enumerable.Range(1, names).Select(CreateObligor)];

    internal static IEnumerable<Entry> Entries()
    {
        var fixedRecovery = Portfolio(Names);
        var stochasticRecovery = WithStochasticRecovery(fixedRecovery);
        var totalExposure = fixedRecovery.Sum(obligor => obligor.Exposure);
        var grid = new LossGrid(LossUnit, RoundsUp: true);

        IEnumerable<Entry> Row(string name, LossModel model, decimal[] printed)
        {
            (string Name, double Value)[] measures =
            [
                ("EL", model.ExpectedLoss),
                ("UL", model.UnexpectedLoss(Confidence)),
                ("ETL", model.ExpectedShortfall(Confidence)),
                ("99.9% loss", model.ValueAtRisk(Confidence)),
            ];
            return measures.Zip(printed, (measure, published) =>
                Entry.Cell($"{name}: {measure.Name}", measure.Value / totalExposure, published, Unprinted));
        }

        return
        [
            .. Row("Gaussian, fixed recovery", FactorLoss.Gaussian(fixedRecovery, grid),
                [0.0638m, 0.2628m, 0.3289m, 0.3266m]),
            .. Row("Gaussian, stochastic recovery", FactorLoss.Gaussian(stochasticRecovery, grid),
                [0.0678m, 0.3128m, 0.4091m, 0.3806m]),
            .. Row("double t, fixed recovery", FactorLoss.DoubleT(fixedRecovery, DegreesOfFreedom, grid),
                [0.0638m, 0.5057m, 0.6025m, 0.5695m]),
            .. Row("double t, stochastic recovery", FactorLoss.DoubleT(stochasticRecovery, DegreesOfFreedom, grid),
                [0.0681m, 0.6540m, 0.7677m, 0.7221m]),
            .. Row("CreditRisk+, low volatility", new CreditRiskPlusLoss(fixedRecovery, LowVolatility, grid),
                [0.0615m, 0.1724m, 0.2548m, 0.2339m]),
            .. Row("CreditRisk+, high volatility", new CreditRiskPlusLoss(fixedRecovery, HighVolatility, grid),
                [0.0615m, 0.3860m, 0.5127m, 0.4475m]),
        ];
    }

    private static Obligor CreateObligor(int index)
    {
        var exposure = MinimumExposure + ExposureRange * Weyl(index, prime: 2);
        var defaultProbability = MaxDefaultProbability * Weyl(index, prime: 3);
        var correlation = MaxCorrelation * Weyl(index, prime: 5);
        var recovery = Beta.InvCDF(RecoveryAlpha, RecoveryBeta, Weyl(index, prime: 7));
        return new($"{index}", exposure, defaultProbability, recovery, correlation);
    }

    /// <summary>The same obligors, each with the whole distribution of recoveries, correlated with the common factor.</summary>
    private static Obligor[] WithStochasticRecovery(Obligor[] obligors)
    {
        var cohorts = DiscreteDistribution.BetaMidpoints(RecoveryAlpha, RecoveryBeta, RecoveryCohorts);
        return
        [
            .. obligors.Select((obligor, index) =>
                obligor with { Recovery = cohorts, RecoveryCorrelation = obligor.Correlation * Weyl(index, prime: 11) }),
        ];
    }

    /// <summary>A term of the Weyl sequence, the fractional part of index × √prime, which is uniform on [0, 1).</summary>
    private static double Weyl(int index, int prime) => index * Math.Sqrt(prime) % 1;
}
