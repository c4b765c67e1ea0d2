using MathNet.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Tests.Processes;

public class HullWhiteTests
{
    [Theory]
    [InlineData(-0.3)]
    [InlineData(1e-9)]
    [InlineData(0.09)]
    [InlineData(0.8)]
    public void The_closed_forms_are_the_integrals_of_the_duration(double speed)
    {
        var rates = new HullWhite(speed, 1);
        static double Integral(Func<double, double> function) => Integrate.GaussLegendre(function, 0, 5, 32);

        Assert.Equal(Integral(t => Math.Exp(-speed * t)), rates.Duration(5), 1e-11);
        Assert.Equal(Integral(t => Math.Exp(-2 * speed * t)), rates.Variance(5), 1e-11);
        Assert.Equal(Integral(rates.Duration), rates.DurationIntegral(5), 1e-11);
        Assert.Equal(2 * Integral(rates.Convexity), rates.IntegralVariance(5), 1e-10);
    }
}
