using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>A row that waits for a second person.</summary>
/// <param name="Table">The name of its table.</param>
/// <param name="Entry">What it would do.</param>
internal sealed record HeldRow(int Line, string Table, Cells Cells, AuditEntry Entry)
{
    public static string Quotes => QuoteTable.Layout.Name;
}

/// <summary>
/// Gives overrides their author. If the book asks for a second approval, it takes them out of their batch instead, together with
/// confirmations, withdrawals of flagged quotes, and any change to that setting.
/// </summary>
internal sealed class ApprovalGate(SqlSession session, Head head, BookHistory book)
{
    public void Screen(List<BatchSource> sources)
    {
        // The batch that turns the setting on is already subject to it.
        var wasOn = Setting.NeedsSecondApproval(book);
        var isOn = wasOn || SourcedRow.Of(sources).Any(row => row.Value is Setting { IsSecondApproval: true, Value: "true" });
        foreach (var source in sources)
        {
            var mayHold = isOn && source.Submission.Approves is null;
            source.Rows = [.. source.Rows.SelectMany(row => Screen(source, row, mayHold))];
            if (mayHold)
            {
                HoldQuotes(source);
            }
        }
    }

    private IEnumerable<Numbered<BookRow>> Screen(BatchSource source, Numbered<BookRow> row, bool mayHold)
    {
        // An override that is only sent again keeps its author.
        if (row.Value is OverrideRow sent && book.VersionsOf(sent).Cast<OverrideRow>()
            .FirstOrDefault(version => version.Terms.ToJson() == sent.Terms.ToJson()) is { } stored)
        {
            return [row with { Value = stored }];
        }

        var turnsApprovalOff =
            row.Value is Setting { IsSecondApproval: true, Value: not "true" } && Setting.NeedsSecondApproval(book);
        if (mayHold && (row.Value is OverrideRow || turnsApprovalOff))
        {
            Hold(source, new(row.Line, row.Value.Table.Name, row.Value.Cells, ControlEntries.Of(row.Value)!));
            return [];
        }

        if (row.Value is not OverrideRow unsigned)
        {
            return [row];
        }

        var sender = source.Submission.Actor.Name;
        var signed = source.Submission.Approves is { } request
            ? unsigned.By(request.Request.Actor!, sender)
            : unsigned.By(sender, null);
        return [row with { Value = signed }];
    }

    private void HoldQuotes(BatchSource source)
    {
        var withdrawn = source.Quotes.Where(row => row.Value.IsWithdrawal).Select(row => row.Value.Key.InputKey).ToHashSet();
        var flagged = (withdrawn.Count == 0 ? [] : new SeriesReader(head.Sequence, new([])).Flagged(session, withdrawn))
            .Where(stored => !stored.IsTrusted).Select(stored => (stored.Identity, stored.Quote.Date)).ToHashSet();
        bool MustWait(Quote quote) =>
            quote.IsConfirmed || (quote.IsWithdrawal && flagged.Contains((quote.Key.Identity(), quote.Date)));

        var held = source.Quotes.Where(row => MustWait(row.Value)).ToList();
        if (held.Count > 0)
        {
            source.KeepQuotes((row, _) => !MustWait(row.Value));
            held.ForEach(row =>
                Hold(source, new(row.Line, HeldRow.Quotes, new(QuoteTable.Write(row.Value)), ControlEntries.Of(row.Value)!)));
        }
    }

    // A file that is imported again asks for nothing twice, so a folder that is run daily does not revive a rejected request.
    private void Hold(BatchSource source, HeldRow row)
    {
        var cells = row.Cells.ToJson();
        var earlier = ApprovalRequest.Where(session, request => request.TableName == row.Table && request.Cells == cells);
        if (earlier.LastOrDefault(request => source.IsResend || request.Decision is null) is { } same)
        {
            source.Warnings.Add($"line {row.Line} is request {same.Id} again, which is {same.State}");
        }
        else
        {
            source.Held.Add(row);
        }
    }
}
