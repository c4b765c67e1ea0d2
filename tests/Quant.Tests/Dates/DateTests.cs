using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Tests.Dates;

public class DateTests
{
    [Theory]
    [InlineData("60m", "5Y")]
    [InlineData("18M", "18M")]
    [InlineData("14D", "2W")]
    [InlineData("0M", "0M")]
    [InlineData("2029-12-20", "2029-12-20")]
    public void A_tenor_has_one_spelling(string text, string spelling) => Assert.Equal(spelling, Tenor.Parse(text).ToString());

    [Theory]
    [InlineData("5")]
    [InlineData("-1Y")]
    [InlineData("1.5Y")]
    [InlineData("9999Y")]
    public void Other_text_is_no_tenor(string text) => Assert.Null(Tenor.TryParse(text));

    [Fact]
    public void The_roll_turned_semi_annual_in_December_2015()
    {
        Assert.Equal(new(2020, 9, 20), CdsDates.Maturity(new(2015, 6, 22), Tenor.OfYears(5)));
        Assert.Equal(new(2020, 12, 20), CdsDates.Maturity(new(2015, 12, 21), Tenor.OfYears(5)));
    }

    [Fact]
    public void A_Saturday_maturity_pays_on_Monday_and_accrues_through_Saturday() => Assert.Equal(
        new(new(2009, 12, 21), new(2010, 3, 21), new(2010, 3, 22)),
        new CdsSchedule(new(2009, 7, 17), new(2010, 3, 20)).Periods[^1]);

    [Fact]
    public void A_holiday_moves_a_coupon()
    {
        var conventions = new CdsConventions { Calendar = new([new(2025, 6, 20)]) };

        Assert.Equal(new(2025, 6, 23), new CdsSchedule(new(2025, 4, 1), new(2026, 6, 20), conventions).Periods[0].Payment);
    }

    [Fact]
    public void Act_act_counts_each_year_by_its_own_length() =>
        Assert.Equal(31 / 365.0 + 31 / 366.0, DayCount.ActActIsda.YearFraction(new(2011, 12, 1), new(2012, 2, 1)), 1e-15);
}
