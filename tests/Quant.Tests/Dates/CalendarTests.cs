using System.Globalization;
using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Quant.Tests.Dates;

/// <summary>Compares the built-in calendars with those that benchmarks/QuantLib/calendars.cpp wrote.</summary>
public class CalendarTests
{
    [Theory]
    [InlineData("USD")]
    [InlineData("SOFR")]
    [InlineData("EUR")]
    [InlineData("GBP")]
    [InlineData("JPY", "2003-05-06")] // QuantLib gives Sunday 4 May a substitute, as the law did only from 2007.
    [InlineData("CHF")]
    [InlineData("AUD", "2026-04-27", "2027-04-26")] // QuantLib 1.41 is older than these Mondays for Anzac Day.
    [InlineData("CAD")]
    [InlineData("SEK")]
    [InlineData("NOK")]
    public void A_calendar_agrees_with_QuantLib_from_2000_to_2060(string name, params string[] knownDifferences)
    {
        var holidays = (
            from line in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "calendars.csv"))
            let cells = line.Split(',')
            where cells[0] == name
            from day in cells[2..]
            select DateOnly.Parse($"{cells[1]}-{day}", CultureInfo.InvariantCulture)).ToList();
        var quantLib = new BusinessCalendar(holidays);
        var ours = Calendars.Named(name)!;

        var differences = Enumerable.InfiniteSequence(0, 1).Select(new DateOnly(2000, 1, 1).AddDays)
            .TakeWhile(day => day.Year <= 2060)
            .Where(day => ours.IsBusinessDay(day) != quantLib.IsBusinessDay(day));

        Assert.Equal(string.Join(' ', knownDifferences), string.Join(' ', differences.Select(day => day.ToIso())));
    }

    [Fact]
    public void A_joint_calendar_is_closed_when_either_centre_is()
    {
        var joint = Calendars.Named("NewYork")!.Join(Calendars.Named("London")!);

        Assert.Equal(new(2025, 7, 7), joint.Following(new(2025, 7, 4)));
        Assert.Equal(new(2025, 8, 26), joint.Following(new(2025, 8, 25)));
    }
}
