using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Credit;

/// <summary>A single-name CDS in the ISDA standard model.</summary>
internal sealed class CdsProduct() : Product("cds", "isda")
{
    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var name = new ReferenceName(trade.Name, inputs);
        var creditEvent = name.Default();
        if (creditEvent?.IsSettledBy(trade.TradeDate) == true)
        {
            throw new UnusableInputException(
                $"{trade.Name} defaulted on {creditEvent.Date.ToIso()} and was settled by the trade date");
        }

        var swap = new CreditSwap(
            trade, inputs, creditEvent is null ? [] : [creditEvent], defaults =>
                defaults is [var only] ? (1 - only.Recovery, 0) : (0, 1));
        var value = swap.Value(rates => IsdaCdsPricer.Legs(swap.Contract.Schedule, Curve(trade, inputs), rates));
        return value with { Contract = value.IsAtRisk ? swap.Contract : null };
    }

    private static CreditCurve Curve(Trade trade, IInputs inputs)
    {
        if (inputs.Read(QuoteFamily.Cds.Latest(trade.Name)).Count == 0 && inputs.Entity(trade.Name) is null)
        {
            throw new UnusableInputException($"{trade.Name} has no CDS quotes");
        }

        return IssuerInputs.Curve(trade, inputs);
    }
}
