namespace RiskPipeline.Host.Commands;

/// <summary>Phrases and messages that several commands print.</summary>
internal static class Phrases
{
    public const string Rejected = "stored but not used";

    public const string Flagged = "flagged, and used all the same. Until a later quote or the status confirmed backs one, "
        + "what rests on it is stale";

    /// <summary>A number with its noun in the singular or plural, as in "1 file" and "1,200 rows".</summary>
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static void SayErrors(this Terminal terminal, IReadOnlyList<string> problems)
    {
        const int MaxShown = 20;
        problems.Take(MaxShown).ToList().ForEach(problem => terminal.Say($"error: {problem}"));
        if (problems.Count > MaxShown)
        {
            terminal.Say($"{Count(problems.Count - MaxShown, "more problem")}; 'riskpipe check' lists all those of a book.");
        }
    }

    /// <summary>Prints one warning about some quotes, which counts them by reason.</summary>
    /// <param name="outcome">What happened to the quotes, such as "stored but not used".</param>
    public static void WarnOfQuotes(this Terminal terminal, string outcome, IEnumerable<(string Reason, string Location)> quotes)
    {
        const int MaxShown = 10;
        var reasons = quotes.GroupBy(quote => quote.Reason)
            .Select(group => (Count: group.Count(), Text: group.Key + group.First().Location)).ToList();
        if (reasons.Count == 0)
        {
            return;
        }

        terminal.Warn($"{Count(reasons.Sum(reason => reason.Count), "quote")} {outcome}:");
        var others = (Count: reasons.Skip(MaxShown).Sum(reason => reason.Count), Text: "for other reasons or names");
        foreach (var (count, text) in reasons.Take(MaxShown).Append(others).Where(reason => reason.Count > 0))
        {
            terminal.Say($"  {count,6}  {text}");
        }
    }
}
