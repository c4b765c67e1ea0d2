using RiskPipeline.Quant.Counterparty.Costs;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Capital;
using RiskPipeline.Valuation.Capital.SaCcr;

namespace RiskPipeline.Valuation.Counterparty.Costs;

/// <summary>
/// What a netting set's funding, collateral, margin and capital cost. The caveats of each input belong to its own figures, so a
/// stale funding quote leaves CVA alone.
/// </summary>
internal sealed class RunningCostInputs
{
    private readonly Outcome<FundingSpreads>? _funding;
    private readonly Outcome<CapitalTerms>? _capital;

    public RunningCostInputs(NettingSetCase set, IInputs inputs)
    {
        var id = set.Row.Id;
        if (FundingQuotes.Exist(inputs))
        {
            _funding = inputs.Attempt(id, attempt => FundingQuotes.Spreads(FundingQuotes.CurrencyOf(set.Row, attempt), attempt));
        }

        if (inputs.Settings().CostOfCapital is { } cost)
        {
            _capital = inputs.Attempt(id, attempt => CapitalOf(set, cost, attempt));
        }

        Terms = new(_funding?.Value, CollateralColumns.CollateralSpread(set.Row.Cells), _capital?.Value);
    }

    public RunningCostTerms Terms { get; }

    /// <summary>The costs for which the book has inputs. The row is null if it is missing.</summary>
    public static IReadOnlyList<Adjustment> Of(NettingSet? row, IInputs inputs)
    {
        var isFunded = FundingQuotes.Exist(inputs);
        bool Applies(Adjustment cost) => cost switch
        {
            Adjustment.Colva => isFunded || (row is not null && CollateralColumns.CollateralSpread(row.Cells) is not null),
            Adjustment.Kva => inputs.Settings().CostOfCapital is not null,
            _ => isFunded,
        };

        return [.. Enum.GetValues<Adjustment>().Where(adjustment => adjustment.IsRunningCost() && Applies(adjustment))];
    }

    /// <param name="cost">The return a year that capital must earn.</param>
    public static CapitalTerms CapitalOf(NettingSetCase set, double cost, IInputs inputs)
    {
        var counterparty = new CapitalEntity(set.Row.Counterparty, inputs);
        return new(
            SupervisoryTrades.NettingSetOf(set, inputs),
            cost,
            counterparty.DefaultRiskWeight(),
            counterparty.IsCentralCounterparty ? 0 : counterparty.RiskWeight());
    }

    /// <summary>The caveats that an adjustment has beyond those of the simulation.</summary>
    public IReadOnlyList<Caveat> CaveatsOf(Adjustment adjustment) => adjustment switch
    {
        Adjustment.Fca or Adjustment.Fba or Adjustment.Fva or Adjustment.Mva => _funding?.Caveats ?? [],
        Adjustment.Kva => _capital?.Caveats ?? [],
        _ => [],
    };

    /// <summary>The further caveats of the total XVA. It leaves out a cost that has failed, and is then partial.</summary>
    public IEnumerable<Caveat> CaveatsOfTotal() =>
        from cost in (Adjustment[])[Adjustment.Fva, Adjustment.Kva]
        from caveat in CaveatsOf(cost)
        select caveat.Status == Status.Failed
            ? caveat with { Status = Status.Partial, Reason = $"leaves out {cost.MeasureName()}: {caveat.Reason}" }
            : caveat;
}
