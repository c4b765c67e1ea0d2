using System.Numerics;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Tests.Numerics;

/// <summary>Compares the SIMD functions with their scalar versions, with a different number in each lane.</summary>
[Trait("Category", "Kernel")]
public class SimdTests
{
    [Fact]
    public void The_normal_distribution_function() => Agree(SimdNormal.Cdf, Gaussian.Cdf, -10, 10, tolerance: 3e-15);

    [Fact]
    public void The_normal_tail_keeps_its_relative_precision()
    {
        var points = Enumerable.Range(0, 4096).Select(point => point * (34.0 / 4096) - 29);
        foreach (var block in points.Chunk(Vector<double>.Count))
        {
            var values = NormalTail.Cdf(new Vector<double>(block));
            Assert.All(block, (point, lane) => Assert.Equal(1, values[lane] / Gaussian.Cdf(point), 1e-11));
        }
    }

    [Fact]
    public void The_exponential_in_double_precision()
    {
        var points = Enumerable.Range(-4096, 8192).Select(point => point * (705.0 / 4096));
        foreach (var block in points.Chunk(Vector<double>.Count))
        {
            var values = SimdMath.Exp(new Vector<double>(block));
            Assert.All(block, (point, lane) => Assert.Equal(1, values[lane] / Math.Exp(point), 5e-16));
        }
    }

    [Theory]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(-800, 0)]
    [InlineData(0, 1)]
    [InlineData(800, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN)]
    public void The_exponential_at_its_limits(double exponent, double value) =>
        Assert.Equal(value, SimdMath.Exp(new Vector<double>(exponent))[0]);

    [Fact]
    public void The_exponential_in_single_precision()
    {
        var points = Enumerable.Range(-4096, 8192).Select(point => point * (80f / 4096));
        foreach (var block in points.Chunk(Vector<float>.Count))
        {
            var values = SimdMath.Exp(new Vector<float>(block));
            Assert.All(block, (point, lane) => Assert.Equal(1, values[lane] / Math.Exp(point), 2e-7));
        }
    }

    [Theory]
    [InlineData(0.3, 0.07)]
    [InlineData(0.1, 1.5)]
    [InlineData(0.3, 1e-9)]
    [InlineData(1e-9, 1e-9)]
    public void The_CIR_bond(double speed, double volatility)
    {
        var process = new Cir(0.02, speed, 0.04, volatility);
        Agree(process.Bonds, process.Bond, 0, 30, tolerance: 1e-13);
    }

    [Theory]
    [InlineData(3, 5, 2)]
    [InlineData(4, 1, 16)]
    [InlineData(7, 9, 19)]
    [InlineData(40, 40, 40)]
    public void The_product_of_two_matrices(int rows, int inner, int columns)
    {
        var random = new Random(rows);
        var left = Dense.Of(rows, inner, (_, _) => random.NextDouble());
        var right = Dense.Of(inner, columns, (_, _) => random.NextDouble());

        var product = left * right;

        var expected = Dense.Of(rows, columns, (i, j) => Enumerable.Range(0, inner).Sum(k => left[i, k] * right[k, j]));
        Assert.All(product.Entries, (entry, index) => Assert.Equal(expected.Entries[index], entry, 1e-13));
    }

    private static void Agree(
        Func<Vector<double>, Vector<double>> inLanes, Func<double, double> scalar, double low, double high, double tolerance)
    {
        var random = new Random(1);
        var points = Enumerable.Range(0, 1024).Select(_ => random.Between(low, high));
        foreach (var block in points.Chunk(Vector<double>.Count))
        {
            var values = inLanes(new(block));
            Assert.All(block, (point, lane) => Assert.Equal(scalar(point), values[lane], tolerance));
        }
    }
}
