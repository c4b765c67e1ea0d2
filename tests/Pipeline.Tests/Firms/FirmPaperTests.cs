using RiskPipeline.Papers;
using RiskPipeline.Papers.Kolman.Part2;
using RiskPipeline.Quant.Structural.FirmValue;

namespace RiskPipeline.Pipeline.Tests.Firms;

public sealed class FirmPaperTests
{
    [Fact]
    public void Kolmans_hit_rates_agree() =>
        Assert.Equal([true, true], Entries("kolman", "table-1").Select(entry => entry.Agrees));

    [Theory]
    [InlineData("kolman", "section-II.1.5.3")]
    [InlineData("capponi", "figure-3.1")]
    [InlineData("capponi", "table-4.1")]
    [InlineData("capponi", "section-4.3.3")]
    public void What_does_not_agree_says_why(string paper, string exhibit) => Assert.All(
        Entries(paper, exhibit).Where(entry => entry.Published is not null && entry.Agrees != true).DefaultIfEmpty(),
        entry => Assert.NotNull(entry?.Cause));

    [Fact]
    public void The_repaired_sparse_filter_is_small_and_close_and_the_printed_one_keeps_its_bound()
    {
        var ours = Entries("capponi", "section-5.3.6").ToDictionary(entry => entry.Label, entry => entry.Ours!.Value);

        Assert.InRange(ours["repaired: most components in a mode"], 1, 15);
        Assert.InRange(ours["repaired: largest L1 error of one step"], 0, 2e-3);
        Assert.InRange(ours["as printed: L1 error of the first step over its mass"], 0.8,
            ours["as printed: bound at the first step, mode 1"]);
    }

    [Fact]
    public void The_thesis_simulation_agrees_with_the_grids()
    {
        AssetDynamics[] models = [new ZhouAssets(0.2, 1, -0.1, 0.2), new HestonAssets(0.05, 2, 0.04, 0.3, -0.5)];

        Assert.All(models.Select(dynamics => new LeveredFirm(100, new(70, 6, 0.02), dynamics)), firm =>
        {
            var (price, error) = new ThesisPuts(8000).Price(firm, 1, [40])[0];
            Assert.Equal(firm.EquityPuts(1, [40])[0], price, 4 * error);
        });
    }

    private static IEnumerable<Entry> Entries(string paper, string exhibit) =>
        Bibliography.Papers.Single(each => each.Name == paper).Exhibits.Single(each => each.Name == exhibit).Compute();
}
