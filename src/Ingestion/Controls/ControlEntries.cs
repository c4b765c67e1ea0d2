using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Ingestion.Controls;

/// <summary>Describes the inputs that are a person's judgement as entries of the audit log.</summary>
internal static class ControlEntries
{
    /// <summary>The entry of a quote, or null for an ordinary one.</summary>
    public static AuditEntry? Of(Quote quote)
    {
        if (!quote.IsConfirmed && !quote.IsWithdrawal)
        {
            return null;
        }

        var confirmed = quote.IsConfirmation ? "confirmed" : $"confirmed at {CellText.Text(quote.Value)}";
        return new(quote.IsWithdrawal ? AuditAction.WithdrawQuote : AuditAction.ConfirmQuote)
        {
            Date = quote.Date,
            Subject = quote.Key.ToString(),
            Detail = quote.IsWithdrawal ? "withdrawn" : confirmed,
            Reason = quote.Reason,
        };
    }

    /// <summary>The entry of a row of the book, or null if the entry of its batch says enough.</summary>
    public static AuditEntry? Of(BookRow row) => row switch
    {
        OverrideRow set => new(set.IsWithdrawn ? AuditAction.EndOverride : AuditAction.Override)
        {
            Date = set.Date,
            Subject = set.Subject,
            Detail = set.Effect,
            Reason = set.Reason,
        },
        TradeEvent tradeEvent => new(AuditAction.TradeEvent)
        {
            Date = tradeEvent.Date,
            Subject = tradeEvent.Key,
            Detail = Describe(tradeEvent),
            Reason = row.Cells.Text(AuditEntry.ReasonColumn),
        },
        Setting { IsSecondApproval: true } setting =>
            new(AuditAction.SetApproval) { Subject = setting.Key, Detail = $"set to {setting.Value ?? "false"}" },
        _ => null,
    };

    private static string Describe(TradeEvent tradeEvent) => tradeEvent.Cells.Text(TradeEvent.KindColumn)
        + (tradeEvent.IsWithdrawn ? " withdrawn" : $" of {CellText.Text(tradeEvent.Notional)}")
        + (tradeEvent.NewTrade is { } id ? $" to {id} in {tradeEvent.NewNettingSet}" : "")
        + (tradeEvent.Fee == 0 ? "" : $" for a fee of {CellText.Text(tradeEvent.Fee)}");
}
