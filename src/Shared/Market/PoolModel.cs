using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Market;

/// <summary>One model of one index or bespoke pool, as the subject of a step.</summary>
public readonly record struct PoolModel(string Index, string Model)
{
    public const string BaseCorrelation = "base_correlation";
    public const string StochasticRecovery = "stochastic_recovery";

    public string Subject => $"{Index} {Model}";

    public static PoolModel Parse(string subject) =>
        new(subject[..subject.LastIndexOf(' ')], subject[(subject.LastIndexOf(' ') + 1)..].ToLowerInvariant());

    /// <summary>The models that some trades name, each with the trade's pool.</summary>
    public static IEnumerable<PoolModel> NamedBy(IEnumerable<Trade> trades) =>
        from trade in trades
        where trade.Type == "tranche" && trade.Cells.Has(Trade.ModelColumn)
        select new PoolModel(trade.Name, trade.Cells.RequiredText(Trade.ModelColumn).ToLowerInvariant());
}

public static class PoolInputs
{
    /// <summary>A pool's members, on curves that reprice the index's own quotes.</summary>
    public static CreditPool AdjustedPool(this IInputs inputs, string index) =>
        inputs.Need<IndexBasis>(index).Apply(inputs.Need<CreditPool>(index));

    /// <summary>The bucket of a figure about one quoted tranche: "2029-12-20 3-7%".</summary>
    public static string Bucket(this Tranche tranche, DateOnly maturity) => $"{maturity.ToIso()} {tranche}";
}
