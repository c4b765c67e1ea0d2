using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Controls;

/// <summary>One line of the audit log: something that a person or a program did.</summary>
/// <param name="Action">One of <see cref="AuditAction"/>.</param>
public sealed record AuditEntry(string Action)
{
    private const int MaxReasonLength = 1_000;

    /// <summary>The column of the words in which a person gives a reason or a comment.</summary>
    public static Column ReasonColumn { get; } = new(
        "reason",
        $"text of up to {MaxReasonLength} characters on one line",
        text => string.IsNullOrWhiteSpace(text) || text.Length > MaxReasonLength || text.Any(char.IsControl) ? null : text);

    /// <summary>The entry's number, or null for a batch of inputs, which has a <see cref="Sequence"/> of its own.</summary>
    public long? Id { get; init; }

    public DateTime At { get; init; }

    /// <summary>The actor's name, or null for a batch that release 1.0.0 stored.</summary>
    public string? Actor { get; init; }

    public string? Credential { get; init; }

    /// <summary>The business date that it concerns. For a batch it is the first that can change, or null for all.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The version of the snapshot that it concerns.</summary>
    public int? Version { get; init; }

    /// <summary>What was acted on, such as a file, a quote or a trade.</summary>
    public string? Subject { get; init; }

    /// <summary>What riskpipe recorded about it.</summary>
    public string? Detail { get; init; }

    /// <summary>What the actor said about it.</summary>
    public string? Reason { get; init; }

    /// <summary>The batch that it belongs to or, if it stored no input, the newest batch at the time.</summary>
    public long Sequence { get; init; }
}

/// <summary>Values of the audit log's <c>action</c> column. They are stored, so they never change.</summary>
public static class AuditAction
{
    public const string Import = "import";
    public const string SetBusinessDate = "set_business_date";
    public const string Close = "close";
    public const string CancelClose = "cancel_close";
    public const string Retry = "retry";
    public const string SignOff = "sign_off";
    public const string Comment = "comment";
    public const string Reopen = "reopen";
    public const string Void = "void";
    public const string Override = "override";
    public const string EndOverride = "end_override";
    public const string ConfirmQuote = "confirm_quote";
    public const string WithdrawQuote = "withdraw_quote";
    public const string SetApproval = "set_approval";
    public const string Request = "request";
    public const string Approve = "approve";
    public const string Reject = "reject";
    public const string VerifyPrices = "verify_prices";
    public const string TradeEvent = "trade_event";
    public const string MissingTrade = "missing_trade";
    public const string EndTrade = "end_trade";
    public const string Archive = "archive";

    public static IReadOnlyList<string> All { get; } =
    [
        Import, SetBusinessDate, Close, Retry, SignOff, Comment, Reopen, Void, Override, EndOverride, ConfirmQuote, WithdrawQuote,
        SetApproval, Request, Approve, Reject, VerifyPrices, TradeEvent, MissingTrade, EndTrade, CancelClose, Archive,
    ];
}
