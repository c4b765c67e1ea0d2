using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using static RiskPipeline.Quant.Tests.Counterparty.Desk;

namespace RiskPipeline.Quant.Tests.Counterparty;

public class TrancheExposureTests
{
    private static readonly DateOnly Maturity = new(2010, 3, 20);

    // Spreads twenty times apart, and unequal dependence: hard for a lattice that forgets who has defaulted.
    private static readonly (ContagionName Name, double Weight)[] Members =
        [.. new (double, double)[] { (50, 0.8), (100, 0.7), (200, 0.7), (400, 0.6), (1000, 0.5) }.Select(each => (Name(each.Item1, each.Item2), 0.2))];

    [Theory]
    [InlineData(0, 0.1, 0.15)]
    [InlineData(0.1, 0.3, 0.02)]
    [InlineData(0.3, 1, 0.001)]
    public void CVA_agrees_with_a_nested_simulation(double attachment, double detachment, double coupon)
    {
        var (tranche, seller) = (new TranchePosition(Members, new(attachment, detachment), Trade(Maturity, 1e7, coupon)), Name(300));

        var fast = Model.Adjust(new(seller, null, []) { Tranches = [tranche] }, CollateralAgreement.None, new() { Paths = 32768 });

        var nested = new NestedTrancheSimulation(tranche, seller).Cva();
        Console.WriteLine($"NESTED {attachment} {fast} {nested}");
        Assert.Equal(1, fast.Cva / nested, 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void The_whole_of_an_even_pool_is_its_members_even_with_the_counterparty_among_them(int marginPeriod)
    {
        ContagionName[] names = [.. Enumerable.Range(0, 4).Select(_ => Name(300))];
        var whole = new TranchePosition([.. names.Select(name => (name, 0.25))], new(0, 1), Trade(Maturity, 4e7, 0.03));
        var members = new ContagionNettingSet(
            names[0], Name(100), [.. names.Select(name => new CdsPosition(name, [Trade(Maturity, 1e7, 0.03)]) { MayBeParty = true })]);
        var (agreement, options) = (CollateralAgreement.None with { MarginPeriodDays = marginPeriod }, new SimulationOptions { Paths = 8192 });

        var asTranche = Model.Adjust(members with { Positions = [], Tranches = [whole] }, agreement, options);

        AssertAgree(Model.Adjust(members, agreement, options), asTranche, stepError: 0.01);
    }

    [Fact]
    public void Exposure_starts_from_the_mark()
    {
        var tranche = new TranchePosition(Members, new(0.1, 0.3), Trade(Maturity, 1e7)) { Mark = 2e6 };
        var request = new ExposureRequest([CollateralAgreement.None], ExposureDetail.Profiles);

        var first = Model.Evaluate(new(Name(300), null, []) { Tranches = [tranche] }, request)[0].Profile[0].Plain!;

        Assert.Equal(1, (first.Positive - first.Negative) / 2e6, 0.01);
    }
}
