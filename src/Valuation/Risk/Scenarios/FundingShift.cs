using RiskPipeline.Shared.Book;

namespace RiskPipeline.Valuation.Risk;

/// <summary>Raises our borrowing and lending spreads by one basis point.</summary>
internal sealed record FundingShift() : QuoteShift(QuoteFamily.Funding)
{
    protected override Quote Move(Quote quote) => quote with { Value = quote.Value + 1 };
}
