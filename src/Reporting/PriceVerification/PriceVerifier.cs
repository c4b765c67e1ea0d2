using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>A request to verify a snapshot's prices. Without quotes or a source it gives only the bid-offer reserve.</summary>
/// <param name="Date">The snapshot's date, or null for the last.</param>
/// <param name="Quotes">The independent quotes, if they come with the request.</param>
/// <param name="Source">The source whose stored quotes are the independent ones, if none come with the request.</param>
public sealed record VerificationRequest(DateOnly? Date, int? Version, IndependentQuotes? Quotes, string? Source);

/// <summary>Verifies a snapshot's prices against an independent source, and keeps the result on record.</summary>
public sealed class PriceVerifier(Archive archive, TimeProvider clock)
{
    /// <exception cref="RefusedException">There is no such snapshot, or the source has no quote of its date.</exception>
    public Answer Verify(VerificationRequest request, Actor actor, ParallelOptions threads)
    {
        if (request is { Quotes: not null, Source: not null })
        {
            throw new RefusedException("give the independent quotes or a stored source, but not both");
        }

        var snapshot = archive.Snapshot(request.Date, request.Version);

        // Tolerances and the independent quotes may well have been stored after the close.
        var now = archive.Reader(snapshot.AsOf with { Sequence = archive.Sequence });
        var given = request.Source is { } source ? Stored(source, snapshot, now) : request.Quotes;
        var tolerances = now.Read(Tolerance.All.InputKey).Cast<Tolerance>()
            .ToLookup(tolerance => tolerance.Level.ToSnakeCase());
        var lines = new BookComparison(snapshot, given is null ? [] : OfTheClose(given, snapshot), threads).Lines()
            .ConvertAll(line => Judged(line, tolerances[line.Level]));
        var entry = new AuditEntry(AuditAction.VerifyPrices)
        {
            Date = snapshot.AsOf.Date,
            Version = snapshot.Close!.Version,
            Subject = given?.Source,
            Detail = VerificationReport.Summary(lines),
        };
        return archive.Database.Write(SequenceLock.Exclusive, session =>
        {
            var id = AuditLog.Append(session, actor, clock.GetUtcNow().UtcDateTime, [entry]);
            VerificationReport.Store(session, id, lines);
            return VerificationReport.Of(entry with { Actor = actor.Name }, lines);
        });
    }

    private static VerificationLine Judged(VerificationLine line, IEnumerable<Tolerance> ofLevel)
    {
        if (line.Result is not null)
        {
            return line;
        }

        var tolerance = ofLevel.Where(row => row.Id is null || Names.Match(row.Id, line.Id))
            .MaxBy(row => row.Id is not null)?.Amount;
        var result = (line.Difference, tolerance) switch
        {
            (null, _) => VerificationLine.Unverified,
            (_, null) => VerificationLine.NoTolerance,
            ({ } difference, { } limit) => Math.Abs(difference) > limit ? VerificationLine.Breach : VerificationLine.Within,
        };
        return line with { Tolerance = tolerance is double.PositiveInfinity ? null : tolerance, Result = result };
    }

    /// <summary>The quote that counts at the close for each key, ranked above every quote and override of the desk.</summary>
    private static List<Quote> OfTheClose(IndependentQuotes given, ResultSource snapshot)
    {
        var date = snapshot.AsOf.Date;
        var settings = snapshot.Reader.Settings;
        var cutoff = settings.Close?.UtcTimeOn(date);
        var quotes = given.Quotes
            .Where(quote => quote.Date == date && !(quote.UtcTime > cutoff) && !quote.Kind.Family.IsOfEvents)
            .Select((quote, index) =>
                quote with { Precedence = Precedence.AboveEverySource(settings) with { Arrival = index + 1 } })
            .GroupBy(quote => quote.Key.Identity(), (_, rivals) => rivals.Newest()! with { UtcTime = null }).ToList();
        return quotes.Count > 0
            ? quotes
            : throw new RefusedException($"{given.Source} has no price of {date.ToIso()} to verify with");
    }

    /// <summary>A source's stored quotes, without those keys that the snapshot itself took from that source.</summary>
    private IndependentQuotes Stored(string source, ResultSource snapshot, InputReader now)
    {
        var date = snapshot.AsOf.Date;
        var stored = archive.Database.Read(session => new SeriesReader(now.AsOf.Sequence, now.Settings)
            .Last(session, inputKeys: null, date, snapshot.Reader.Settings.Close?.UtcTimeOn(date)));
        var ofSource = stored.FindAll(row => Names.Match(row.Quote.Source, source));
        if (ofSource.Count == 0)
        {
            var known = stored.Select(row => row.Quote.Source).OfType<string>();
            throw new RefusedException($"no quote has the source {source}; {Names.Nearest(source, known)}", Refusal.NotFound);
        }

        var marked = snapshot.Reader.Quotes.Where(quote => Names.Match(quote.Source, source))
            .Select(quote => quote.Key.Identity()).ToHashSet();
        ofSource.RemoveAll(row => marked.Contains(row.Identity));
        if (ofSource.Count == 0)
        {
            throw new RefusedException($"{snapshot} is marked to {source}, so that is not independent; see source_ranking");
        }

        return new($"source {source}", [.. ofSource.Select(row => row.Quote).OrderBy(quote => quote.Precedence.Arrival)]);
    }
}
