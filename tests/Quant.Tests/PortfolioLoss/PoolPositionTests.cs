using RiskPipeline.Quant.Copulas;
using RiskPipeline.Quant.PortfolioLoss;
using RiskPipeline.Quant.Tranches;

namespace RiskPipeline.Quant.Tests.PortfolioLoss;

public class PoolPositionTests
{
    private const int Names = 125;
    private const double Probability = 0.01;
    private const double Correlation = 0.3;

    // On equal names the book's loss is a function of the number of defaults, whose law is known exactly.
    [Theory]
    [InlineData(0, 1, 0, 0.001)]
    [InlineData(0, 0.03, 0, 0.12)]
    [InlineData(0.03, 0.07, 0, 0.08)]
    [InlineData(0.07, 0.15, 0, 0.03)]
    [InlineData(0.15, 1, 0, 0.03)]
    [InlineData(0, 0.03, -8, 0.25)]
    public void A_sold_tranche_has_its_exact_mean_and_nearly_its_exact_shortfall(
        double attachment, double detachment, double index, double tolerance)
    {
        const double Tail = 0.001, Loss = 0.6 / Names;
        double OnTranche(double pool) => Math.Clamp((pool - attachment) / (detachment - attachment), 0, 1);
        var outcomes = new PoolLoss(Enumerable.Repeat(1.0, Names))
            .Distribution([.. Enumerable.Repeat(Probability, Names)], new GaussianCopula(Correlation))
            .Select((chance, count) => (Loss: OnTranche(count * Loss) + index * count * Loss, Chance: chance)).ToList();
        var shortfall = outcomes.Min(edge => edge.Loss + outcomes.Sum(each => each.Chance * Math.Max(each.Loss - edge.Loss, 0)) / Tail);

        var model = FactorLoss.Gaussian(
            [.. Enumerable.Repeat(new Obligor("", index * Loss, Probability, 0, Correlation), Names)],
            [new([.. Enumerable.Repeat(Loss, Names)], OnTranche)],
            points: 1 << 14);

        Assert.Equal(outcomes.Sum(each => each.Chance * each.Loss), model.ExpectedLoss, 1e-7);
        Assert.Equal(1, model.ExpectedShortfall(1 - Tail) / shortfall, tolerance);
        Assert.Equal(model.ExpectedShortfall(1 - Tail), model.Contributions(1 - Tail).Sum(), 1e-7);
    }
}
