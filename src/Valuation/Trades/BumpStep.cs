using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Trades;

/// <summary>A sensitivity: the change in value on a changed market, or under a changed model.</summary>
internal sealed record Bump(string Measure)
{
    /// <summary>The change to the market, for a name and a date.</summary>
    public Func<string, DateOnly, Scenario>? Market { get; init; }

    public Product? Model { get; init; }

    /// <summary>Whether the change is from the trade's quoted value, if it has one, rather than from the model's.</summary>
    public bool IsFromMark { get; init; }
}

/// <summary>Sensitivities of trades whose value may be a quoted price, which no bump would move: they are the model's.</summary>
/// <param name="model">The same product, blind to its own quotes.</param>
internal sealed class BumpStep(Product product, Product model, string purpose, Stage stage, params Bump[] bumps)
    : TradeStep(product, purpose, stage, [.. bumps.Select(bump => bump.Measure)])
{
    protected override IEnumerable<Figure> Figures(Trade trade, TradeValue value, IReadOnlyList<Caveat> caveats, IInputs inputs)
    {
        if (!value.IsAtRisk)
        {
            return Blanks(trade).Select(blank => (blank with { Value = 0 }).Under(caveats));
        }

        var marked = new Outcome<TradeValue>(value, caveats);
        var modelled = value.IsQuoted ? model.Value(trade, inputs) : marked;
        return
            from bump in bumps
            let before = bump.IsFromMark ? marked : modelled
            let market = bump.Market is null ? inputs : inputs.With(bump.Market(trade.Name, inputs.Date))
            let after = (bump.Model ?? model).Value(trade, market)
            select Product.Blank(trade, bump.Measure).Amount(bump.Measure, after.Value?.Pv - before.Value?.Pv)
                .Under([.. before.Caveats, .. after.Caveats.Where(caveat => caveat.Status == Status.Failed)]);
    }
}
