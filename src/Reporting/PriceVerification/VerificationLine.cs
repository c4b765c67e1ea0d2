using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>One line of a price verification.</summary>
/// <param name="Id">The book, netting set, name or trade.</param>
/// <param name="Measure">The value whose difference it gives, such as <c>pv</c>.</param>
internal sealed record VerificationLine(string Level, string Id, string Measure)
{
    public const string Within = "within";
    public const string Breach = "breach";
    public const string NoTolerance = "no_tolerance";

    /// <summary>The result of a desk's quote that the independent source lacks.</summary>
    public const string Unverified = "unverified";

    /// <summary>The result of a quote that only netting sets read, whose effect is in their lines.</summary>
    public const string XvaOnly = "xva_only";

    /// <summary>The result of a line that is compared with nothing.</summary>
    public const string Information = "information";

    public const string ReserveMeasure = "bid_offer_reserve";

    public static IReadOnlyList<string> Columns { get; } =
    [
        "level", "id", "quote", "measure", "desk", "independent", "difference", "tolerance", "result", "reserve", "currency",
        "status", "reason",
    ];

    /// <summary>The tenor, terms and kind of a quote.</summary>
    public string? Quote { get; init; }

    /// <summary>The desk's quote or value.</summary>
    public double? Desk { get; init; }

    public double? Independent { get; init; }

    /// <summary>The value on the independent source less that on the desk's, in the reporting currency.</summary>
    public double? Difference { get; init; }

    public double? Tolerance { get; init; }

    /// <summary>The outcome of the comparison. It is null until the line has been compared with its tolerance.</summary>
    public string? Result { get; init; }

    /// <summary>The cost of closing the net risk at the bid or the ask.</summary>
    public double? Reserve { get; init; }

    public string Currency { get; init; } = "";

    public Status Status { get; init; }

    public string? Reason { get; init; }

    /// <summary>The line with the value and the status of a figure as its difference.</summary>
    public VerificationLine With(Figure difference) =>
        this with { Difference = difference.Value, Status = difference.Status, Reason = difference.Reason };

    public object?[] Cells() =>
        [Level, Id, Quote, Measure, Desk, Independent, Difference, Tolerance, Result, Reserve, Currency, Status.ToText(), Reason];
}
