using System.Text.Json;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Tranches;
using static RiskPipeline.Quant.Tests.Tranches.Desk;

namespace RiskPipeline.Quant.Tests.Tranches;

public class IndexBasisTests
{
    private static readonly UpfrontQuote[] Quotes = [new(Far, 0.04, 0.01), new(Near, 0.006, 0.01)];

    [Theory]
    [MemberData(nameof(Seeded.Seeds), MemberType = typeof(Seeded))]
    public void Adjusted_members_reprice_the_index_on_its_outstanding_notional(int seed)
    {
        var pool = Pool(seed).AfterDefaultOf("N1");

        var adjusted = IndexBasis.Fit(Quotes, pool, Rates).Apply(pool);

        Assert.All(Quotes, quote =>
        {
            var schedule = new CdsSchedule(Today, quote.Maturity);
            Assert.Equal(
                quote.Upfront * 8 / 9, adjusted.IndexLegs(schedule, Rates).CleanUpfront(quote.Coupon, schedule, Rates), 1e-13);
        });
    }

    [Fact]
    public void Each_multiplier_scales_its_own_stretch_and_the_last_holds_beyond()
    {
        var before = Pool(1).Live[0].Credit;

        var after = new IndexBasis([new(Near, 2), new(Far, 0.5)]).Apply(Pool(1)).Live[0].Credit;

        var later = Far.AddYears(5);
        var expected = Math.Pow(before.Survival(Near), 2) * Math.Sqrt(before.Survival(later) / before.Survival(Near));
        Assert.Equal(expected, after.Survival(later), 1e-14);
    }

    [Fact]
    public void Without_quotes_nothing_is_adjusted() =>
        Assert.Equal(
            Pool(1).IndexLegs(Schedule, Rates), IndexBasis.Fit([], Pool(1), Rates).Apply(Pool(1)).IndexLegs(Schedule, Rates));

    [Theory]
    [InlineData(-0.2, "needs negative hazard rates")]
    [InlineData(0.9, "needs over 100 times")]
    public void A_quote_that_cannot_be_repriced_names_its_pillar(double upfront, string reason) => Assert.Contains(
        $"at pillar 2027-06-20 {reason}",
        Assert.Throws<CalibrationException>(() => IndexBasis.Fit([new(Far, upfront, 0.01)], Pool(1), Rates)).Message);

    [Fact]
    public void A_basis_survives_json_to_the_bit()
    {
        var basis = IndexBasis.Fit(Quotes, Pool(1), Rates);

        Assert.Equal(basis.Pillars, JsonSerializer.Deserialize<IndexBasis>(JsonSerializer.Serialize(basis))!.Pillars);
    }
}
