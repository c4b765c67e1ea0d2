using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Shared.Market;

/// <summary>One point of a curve, with the quote that counts for it.</summary>
public sealed record Pillar(DateOnly Maturity, Quote Quote)
{
    /// <summary>The caveat that says how the quote was moved, or null if it was not.</summary>
    public Caveat? Repair { get; init; }

    /// <summary>The newer quote of another tenor whose move it follows, if any.</summary>
    public Quote? Leader { get; init; }
}

/// <summary>
/// A curve whose tenors are not all quoted every day. The tenors of the newest date lead. One of an earlier date moves as the
/// nearest of those has moved since that date, and drops out once it is stale.
/// </summary>
/// <param name="pillarsOf">Chooses the curve's pillars from the quotes that stood on some date.</param>
public sealed class TermStructure(
    QuoteFamily family, string name, Func<IEnumerable<Quote>, IEnumerable<Pillar>> pillarsOf, IInputs inputs)
{
    /// <summary>Gives the level that is moved: the quote's value or, for a price, the spread that it implies.</summary>
    public Func<Pillar, double> Level { get; init; } = pillar => pillar.Quote.Value;

    /// <summary>
    /// Whether an old quote moves by the same difference instead of the same ratio. Rates need this, as they may be negative.
    /// </summary>
    public bool MovesByDifference { get; init; }

    /// <summary>Whether stale tenors stay in the curve, because its other tenors cannot stand in for them.</summary>
    public bool KeepsStaleTenors { get; init; }

    /// <summary>Gives the result being computed the status of the pillars that it uses.</summary>
    public static void NotePillarsUsed(IReadOnlyCollection<Pillar> pillars, IInputs inputs)
    {
        var leadingQuotes = pillars.Select(pillar => pillar.Leader).OfType<Quote>();
        inputs.NoteQuotesUsed(pillars.Select(pillar => pillar.Quote).Concat(leadingQuotes));
        foreach (var repair in pillars.Select(pillar => pillar.Repair).OfType<Caveat>())
        {
            inputs.Note(repair);
        }
    }

    /// <summary>Today's pillars, with the older tenors moved to follow the newest.</summary>
    public List<Pillar> Pillars()
    {
        var pillars = pillarsOf(inputs.Read(family.Latest(name))).ToList();
        var newest = pillars.Max(pillar => (DateOnly?)pillar.Quote.Date);
        var leaders = pillars.FindAll(pillar => pillar.Quote.Date == newest);
        if (leaders.Count == pillars.Count)
        {
            return pillars;
        }

        var oldestFresh = BusinessCalendar.WeekendsOnly.AddBusinessDays(inputs.Date, -inputs.Settings().StaleAfterWeekdays);
        pillars.RemoveAll(pillar => !KeepsStaleTenors && pillar.Quote.Date != newest && pillar.Quote.Date < oldestFresh);
        var earlierCurves = pillars.Select(pillar => pillar.Quote.Date).Where(date => date != newest).Distinct()
            .ToDictionary(date => date, CurveOn);
        return pillars.ConvertAll(pillar =>
            earlierCurves.TryGetValue(pillar.Quote.Date, out var curve) ? Follow(pillar, leaders, curve) : pillar);
    }

    private static bool IsSameSeries(Pillar a, Pillar b) =>
        a.Quote.Key.Floating == b.Quote.Key.Floating && a.Quote.Key.Strike == b.Quote.Key.Strike;

    private Pillar Follow(Pillar old, List<Pillar> leaders, List<Pillar> earlierCurve)
    {
        // The leader is of the same rate and strike if any is, then the nearest in maturity, and then of the same kind of quote.
        var leader = leaders.MinBy(pillar => (
            !IsSameSeries(pillar, old), Math.Abs(pillar.Maturity.DaysUntil(old.Maturity)), pillar.Quote.Kind != old.Quote.Kind))!;
        var now = StoredLevel(leader);
        var before = LevelAt(leader, earlierCurve.Count > 0 ? earlierCurve : [old]);
        if (now == before)
        {
            return old;
        }

        var moved = MovesByDifference
            ? old.Quote with { Value = old.Quote.Value + now - before }
            : old.Quote.Rebased(now / before);
        var move = MovesByDifference
            ? Invariant($"{(old.Quote.Kind.IsSpreadOverRate ? 1 : 100) * (now - before):+0.##;-0.##} bp")
            : Invariant($"{now / before - 1:+0.#%;-0.#%}");
        var reason = $"{old.Quote.Key} of {old.Quote.Date.ToIso()} is moved by {move}, as the {leader.Quote.Key.Tenor} has been";
        return new(old.Maturity, moved) { Repair = new(Status.Repaired, reason), Leader = leader.Quote };
    }

    /// <summary>A curve's level at a pillar, interpolated if the curve has no such pillar.</summary>
    private double LevelAt(Pillar wanted, List<Pillar> curve)
    {
        if (curve.FindAll(pillar => IsSameSeries(pillar, wanted)) is [_, ..] sameSeries)
        {
            curve = sameSeries;
        }

        if (curve.Find(pillar => pillar.Maturity == wanted.Maturity && pillar.Quote.Kind == wanted.Quote.Kind) is { } match)
        {
            return StoredLevel(match);
        }

        var points = curve.Select(pillar => ((double)pillar.Maturity.DayNumber, StoredLevel(pillar)));
        return LinearInterpolation.At(points, wanted.Maturity.DayNumber);
    }

    // A scenario moves the completed curve, so its move of a leading tenor must not reach the others a second time.
    private double StoredLevel(Pillar pillar) => Level(pillar with { Quote = pillar.Quote.AsStored() });

    private List<Pillar> CurveOn(DateOnly date) =>
        [.. pillarsOf(family.LastKnown(name, quote => quote.Date <= date, inputs.Read))];
}
