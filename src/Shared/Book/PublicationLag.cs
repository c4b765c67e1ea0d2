namespace RiskPipeline.Shared.Book;

/// <summary>
/// Moves accounts that are dated at their period's end to the day that they became known. Every step reads through it, so none
/// can look ahead.
/// </summary>
public static class PublicationLag
{
    /// <summary>A setting, and an entity column that overrides it.</summary>
    public static Column Days { get; } = Column.Count("publication_lag_days", 0, 366);

    /// <param name="read">Reads a topic as it is stored.</param>
    internal static IReadOnlyList<object> Read(Topic topic, DateOnly today, Func<Topic, IReadOnlyList<object>> read)
    {
        // Nearly every read is of something else, and is told apart without parsing.
        if (!topic.Kind.EndsWith(QuoteFamily.Accounts.Name, StringComparison.Ordinal)
            || QuoteFamily.Of(topic) is not (var family, var horizon and not QuoteHorizon.QuotedNames))
        {
            return read(topic);
        }

        var entity = read(Entity.Named(topic.Subject).Topic).Cast<Entity>().SingleOrDefault();
        var days =
            (int?)entity?.Cells.Number(Days) ?? new BookSettings(read(Setting.All.Topic).Cast<Setting>()).PublicationLagDays;
        return days == 0
            ? read(topic)
            : read(family.History(topic.Subject).Topic).Cast<Quote>()
                .Select(quote => quote with { Date = quote.Date.AddDays(days) })
                .Seen(horizon, today);
    }
}
