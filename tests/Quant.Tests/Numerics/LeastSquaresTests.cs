using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Tests.Numerics;

public class LeastSquaresTests
{
    [Theory]
    [InlineData(double.PositiveInfinity, 1)]
    [InlineData(0.5, 0.5)]
    public void It_follows_Rosenbrocks_valley_as_far_as_the_bound_allows(double bound, double expected)
    {
        double[] Residuals(double[] x) =>
            x[0] <= bound ? [10 * (x[1] - x[0] * x[0]), 1 - x[0]] : throw new ArgumentException("outside");

        var fit = LeastSquares.Fit(Residuals, [-1.2, 1], [(-5, bound), (-5, 5)]);

        Assert.True(fit.Converged);
        Assert.Equal(expected, fit.Parameters[0], 1e-7);
        Assert.Equal(expected * expected, fit.Parameters[1], 1e-7);
    }

    [Fact]
    public void It_leaves_a_bound_that_it_starts_on_and_ignores_a_parameter_without_effect()
    {
        var fit = LeastSquares.Fit(x => [x[0] - 2], [0, 7], [(0, 5), (0, 9)]);

        Assert.Equal([2, 7], fit.Parameters.Select(x => Math.Round(x, 8)));
    }
}
