using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Market;

/// <summary>Deposit and swap rates for one trade date that come with their own conventions, as in Markit's rate files.</summary>
public sealed record RateFile(string Currency, DateOnly Date, DateOnly SpotDate, IReadOnlyList<Quote> Quotes)
{
    public required DayCount DepositDayCount { get; init; }

    public required DayCount SwapDayCount { get; init; }

    public required int SwapMonths { get; init; }
}
