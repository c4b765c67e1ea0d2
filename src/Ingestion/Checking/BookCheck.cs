using RiskPipeline.Ingestion.Ore;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Checking;

/// <summary>What a trial import found.</summary>
/// <param name="Problems">The problems for which an import would be refused.</param>
/// <param name="Date">The date on which the book was valued, or null if there are no quotes.</param>
/// <param name="Missing">Each reason for a failed figure, with the ids that it affects.</param>
public sealed record CheckResult(
    IReadOnlyList<Submission> Submissions, IReadOnlyList<string> Problems, IReadOnlyList<string> Warnings, DateOnly? Date,
    IReadOnlyList<(string Reason, IReadOnlyList<string> Ids)> Missing);

/// <summary>
/// Imports what can be read of some files into a store that will be thrown away, and values it there. So it finds what a real
/// run would, and no more.
/// </summary>
public sealed class BookCheck(
    SubmissionReader reader, SupersededInputs superseded, Intake intake, Database database, BookReader books,
    Evaluators evaluators)
{
    private const int MaximumListedQuotes = 20;

    public CheckResult Run(IEnumerable<InputFile> files, CancellationToken cancellation) =>
        Run(new FileReader(reader.Formats).Read(files), cancellation);

    public CheckResult Run(PostedTable table, CancellationToken cancellation) =>
        Run(new FileReader(reader.Formats) { Submissions = { table.Submission } }, cancellation);

    private CheckResult Run(FileReader fileReader, CancellationToken cancellation)
    {
        IReadOnlyList<Receipt> receipts;
        try
        {
            receipts = intake.Accept(superseded.With(fileReader.Submissions)).Receipts;
        }
        catch (RefusedException refusal)
        {
            var readWarnings = fileReader.Submissions.SelectMany(submission => submission.NamedWarnings());
            return new(fileReader.Submissions, [.. fileReader.Problems, .. refusal.Problems], [.. readWarnings], Date: null, []);
        }

        var head = database.Read(Head.Read);
        var book = database.Read(session => books.At(session, head.Sequence));
        List<string> warnings =
        [
            .. receipts.SelectMany(Warnings),
            .. MisspeltReferences(fileReader.Submissions, book),
            .. WithoutNettingSet(fileReader.Submissions),
        ];
        var missing = head.LiveAsOf is { } asOf ? Missing(evaluators.Fresh(asOf), cancellation) : [];
        return new(fileReader.Submissions, fileReader.Problems, warnings, head.BusinessDate, missing);
    }

    private static IEnumerable<string> Warnings(Receipt receipt)
    {
        IEnumerable<string> Listed(IReadOnlyList<Objection> quotes, string outcome)
        {
            foreach (var quote in quotes.Take(MaximumListedQuotes))
            {
                yield return $"{receipt.Name}, line {quote.Row}: {quote.Reason}; {outcome}";
            }

            if (quotes.Count > MaximumListedQuotes)
            {
                yield return $"{receipt.Name}: {quotes.Count - MaximumListedQuotes} more quotes; each {outcome}";
            }
        }

        return receipt.IsRepeat
            ? [$"{receipt.Name}: the same is already stored, so it would change nothing"]
            : [
                .. receipt.Warnings.Select(warning => $"{receipt.Name}: {warning}"),
                .. Listed(receipt.Rejected, "would not be used"),
                .. Listed(receipt.Flagged, "would be flagged"),
            ];
    }

    private static IEnumerable<string> WithoutNettingSet(List<Submission> submissions) =>
        from submission in submissions
        from row in submission.Rows
        where row.Value is Trade { Status: TradeStatus.Live, LacksNettingSet: true }
        group row.Value.Key by submission.Name into ids
        select $"{ids.Key}: trades with no netting_set, which CVA leaves out: {Names.ListFew(ids.Distinct(Names.Comparer))}";

    /// <summary>Finds references to undefined names or netting sets that are close to defined ones.</summary>
    private static IEnumerable<string> MisspeltReferences(List<Submission> submissions, BookHistory book)
    {
        HashSet<string> names = new(
            [
                .. submissions.SelectMany(submission => submission.Quotes).Select(row => row.Value.Key.Name).Distinct(),
                .. book.AllVersions.OfType<Entity>().SelectMany(entity => entity.Aliases.Prepend(entity.Name)),
                .. book.AllVersions.OfType<IndexMember>().Select(member => member.Index),
            ],
            Names.Comparer);
        var sets = book.AllVersions.OfType<NettingSet>().Select(set => set.Id).ToHashSet(Names.Comparer);
        var ofNames = new DefinedNames(names, "has no entity row and no quote");
        var ofSets = new DefinedNames(sets, "is no netting set");
        return
            from submission in submissions
            from row in submission.Rows
            from reference in row.Value switch
            {
                Trade trade =>
                    new (string? Text, DefinedNames Definitions)[] { (trade.NettingSet, ofSets), (trade.Name, ofNames) },
                NettingSet set => [(set.Counterparty, ofNames)],
                IndexMember member => [(member.Name, ofNames)],
                Correlation pair => [(pair.First.Entity, ofNames), (pair.Second.Entity, ofNames)],
                _ => [],
            }
            where reference.Text is not null && !reference.Definitions.Known.Contains(reference.Text)
            let suggestion = reference.Definitions.ClosestMatch(reference.Text!)
            where suggestion is not null
            select $"{submission.Name}, line {row.Line}: {reference.Text} {reference.Definitions.Complaint}; "
                + $"did you mean {suggestion}?";
    }

    private static List<(string Reason, IReadOnlyList<string> Ids)> Missing(Evaluator market, CancellationToken cancellation)
    {
        var units = (market.Evaluate(Plan.Unit).Value as Plan)?.Units ?? new Dictionary<string, Stage>();
        var failures = new List<(string Reason, string Id)>();
        foreach (var (unit, _) in units.Where(unit => unit.Value is Stage.Calibration or Stage.Valuation or Stage.SlowValuation))
        {
            cancellation.ThrowIfCancellationRequested();
            failures.AddRange(market.Evaluate(UnitId.Parse(unit)).Figures
                .Where(figure => figure is { Official: true, Status: Status.Failed })
                .Select(figure => (figure.Reason ?? "", figure.Id)));
        }

        return
        [
            .. failures.Distinct().GroupBy(failure => failure.Reason, failure => failure.Id)
                .OrderBy(ids => ids.Key, StringComparer.Ordinal)
                .Select(ids => (ids.Key, (IReadOnlyList<string>)[.. ids.Order(StringComparer.Ordinal)])),
        ];
    }

    /// <summary>The names of one kind that the book defines.</summary>
    /// <param name="Complaint">What to say of a name that is not among them.</param>
    private sealed record DefinedNames(HashSet<string> Known, string Complaint)
    {
        private readonly Dictionary<string, string?> _closestMatches = new(Names.Comparer);

        public string? ClosestMatch(string text)
        {
            if (!_closestMatches.TryGetValue(text, out var match))
            {
                match = Names.ClosestMatch(text, Known);
                _closestMatches[text] = match;
            }

            return match;
        }
    }
}
