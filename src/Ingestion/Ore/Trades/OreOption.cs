using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Trades;

/// <summary>The <c>OptionData</c> element that ORE's options share.</summary>
internal sealed class OreOption(OreNode node, OreTrade trade)
{
    public OreNode Node => node;

    public bool IsLong { get; } = OreTerms.IsLong(node.Required("LongShort"));

    public string Side => IsLong ? "buy" : "sell";

    public string CallOrPut
    {
        get
        {
            node.Expect("OptionType", "Call", "Put");
            return node.Required("OptionType").Value;
        }
    }

    /// <summary>The currency of the premium, or null if there is none.</summary>
    public string? PremiumCurrency => node.Text("Premiums/Premium/Currency") ?? node.Text("PremiumCurrency");

    /// <summary>The one date of a European option.</summary>
    public DateOnly Expiry
    {
        get
        {
            node.Expect("Style", "European");
            return ExerciseDates() is [var only] ? only : throw node.Error("a European option needs one ExerciseDate");
        }
    }

    /// <summary>Writes an unpaid premium as the fee. The element may be an option's data or a cap's.</summary>
    public static void WritePremium(OreNode parent, OreTrade trade, OreRow row, bool isLong)
    {
        static (double? Amount, string? Currency, DateOnly? Date) Read(OreNode owner, string prefix) =>
            (owner.Number($"{prefix}Amount"), owner.Text($"{prefix}Currency"), owner.Date($"{prefix}PayDate"));
        var premiums = parent.Children("Premiums/Premium").Select(premium => Read(premium, "")).Append(Read(parent, "Premium"))
            .Where(premium => premium.Amount is not (null or 0) && !(premium.Date < trade.Today))
            .ToList();
        if (premiums.Count == 0)
        {
            return;
        }

        if (premiums is not [{ Date: not null } premium] || !Names.Match(premium.Currency, $"{row["currency"]}"))
        {
            throw parent.Error("only one unpaid premium, with a date and in the trade's currency, is supported");
        }

        row["fee"] = isLong ? premium.Amount : -premium.Amount;
        row["fee_date"] = premium.Date;
    }

    public void WritePremium(OreRow row) => WritePremium(node, trade, row, IsLong);

    /// <summary>The dates on which notice is given.</summary>
    public List<DateOnly> ExerciseDates()
    {
        // The first matters only to an American option, and the second is how we treat every option.
        node.Ignore("PayOffAtExpiry", "PayoffAtExpiry", "AutomaticExercise");
        var dates = node.Child("ExerciseSchedule") is { } schedule
            ? new OreSchedule(schedule, trade.Calendars).Dates
            : [.. node.Children("ExerciseDates/ExerciseDate").Select(date => date.AsDate()).Order()];
        var notice = node.Child("NoticePeriod")?.AsPeriod() ?? Tenor.OfDays(0);
        var calendar = trade.Calendars.Of(node.Child("NoticeCalendar")).Days;
        var convention = OreTerms.ConventionOf(node.Child("NoticeConvention")) ?? BusinessDayConvention.Unadjusted;
        var countsBusinessDays = node.Child("NoticeCalendar") is not null && node.Text("NoticePeriod") is [.., 'D' or 'd'];
        return dates.ConvertAll(date => countsBusinessDays
            ? calendar.AddBusinessDays(date, -notice.Days)
            : calendar.Adjust(date.AddMonths(-notice.Months).AddDays(-notice.Days), convention));
    }
}
