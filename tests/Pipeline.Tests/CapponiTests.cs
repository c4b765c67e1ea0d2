using RiskPipeline.Papers;
using RiskPipeline.Papers.Capponi.Chapter6;
using RiskPipeline.Papers.Capponi.Models;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Pipeline.Tests;

public sealed class CapponiTests
{
    [Theory]
    [InlineData(0.1, 0, 0, 0.6)]
    [InlineData(0.5, 0.7, 0, -0.3)]
    [Trait("Category", "Slow")]
    public void The_quadrature_agrees_with_the_thesis_simulation(double volatility, double r01, double r02, double r12)
    {
        var rates = DiscountCurve.Flat(default, 0.03);
        var copula = new TriggerCopula(r01, r02, r12);
        CopulaName investor = new(new(0.05, 0.8, 0.08, 0.2), 0.6), counterparty = new(new(0.2, 0.5, 0.2, 0.3), 0.65);
        var reference = new CopulaName(
            new(0.03, 0.5, 0.05, volatility), 0.7, QuarterlyParCurve.Bootstrap([(2, 0.04)], 0.7, rates));

        var simulation = new ThesisSimulation(investor, reference, counterparty, rates);
        var (payer, receiver) = simulation.Adjust(2, 0.04, copula, paths: 20_000);
        var exact = new OneNameEngine(reference, [CdsFlows.Quarterly(2, 0.04)], rates)
            .Adjust(investor, counterparty, copula, new() { Conditioning = Conditioning.Thesis, Accrued = false });

        Assert.Equal(exact.AsTraded.Bccva, payer.Mean, 3 * payer.Error);
        Assert.Equal(exact.Reversed.Bccva, receiver.Mean, 3 * receiver.Error);
    }

    [Fact]
    public void Every_par_spread_of_table_6_2_reproduces() =>
        Assert.Equal(30, Table("table-6.2").Count(entry => entry.Agrees == true));

    [Fact]
    public void Our_fits_are_no_worse_than_the_printed_parameters()
    {
        var errors = Table("table-6.10").Where(entry => entry.Label.Contains("rms")).Chunk(2).ToList();

        Assert.Equal([true, true, true], errors.Select(pair => pair[1].Ours <= pair[0].Ours));
    }

    [Fact]
    public async Task A_table_is_printed_with_the_cause_of_each_difference()
    {
        using var desk = new Desk();

        var output = (await desk.Run("reproduce", "capponi", "6.7")).Output;

        Assert.Matches(@"\(0\.5, 0\.5, 0\.5\) base +58\.2 +58\.3\d+ +no +\[1\]", output);
        Assert.Contains("[1] Within three of the thesis's own standard errors.", output);
    }

    private static IEnumerable<Entry> Table(string name) =>
        Bibliography.Papers.Single(paper => paper.Name == "capponi").Exhibits.Single(exhibit => exhibit.Name == name).Compute();
}
