using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Pipeline.Tests.Laws;

/// <summary>
/// A holder of credit risk does not gain from a wider spread, a lower share price or capital ratio, or a default. Loss
/// probabilities are monotone.
/// </summary>
public sealed class BadNewsNeverHelpsTests : LawTest
{
    // In percent or in basis points, this is above the error of integration and far below what is shown.
    private const double Rounding = 1e-6;

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_holder_gains_from_wider_spreads_lower_shares_or_a_default(int seed)
    {
        var generator = new BookGenerator(seed);
        var book = Holdings(generator.EveryProduct);
        var stored = await Store(book);
        var member = generator.Random.OneOf([.. MarketGenerator.Members]);
        var fall = generator.Random.Between(0.7, 0.95);
        string[] defaulters = [MarketGenerator.Issuer, MarketGenerator.European, MarketGenerator.HighYield, MarketGenerator.Bank];

        await AssertNoGain(stored, stored.Widened(generator.Random.Between(1, 50)));
        await AssertNoGain(stored, book.Moving(QuoteKinds.IsShare, quote => fall * quote.Value));
        await AssertNoGain(stored, book.WithDefaults(defaulters.Append(member)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_wider_counterparty_never_lowers_cva(int seed)
    {
        var stored = await Store(new BookGenerator(seed).SmallSets(otherTrades: 1));

        var wider = await Store(stored.Widened(100, quote => quote.Name == MarketGenerator.Counterparty));

        Assert.All(stored.Book.NettingSets.Select(set => set.NettingSet), id =>
        {
            var before = stored.Values().Whole(id, Measure.Cva);
            var after = wider.Values().Whole(id, Measure.Cva);
            AssertAtMost($"the earlier CVA of {id}", after.Value!.Value, before.Value!.Value, Noise(before, after));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_thin_tranche_loses_less_and_pays_less_than_the_one_below_and_loses_more_over_a_longer_life(int seed)
    {
        var book = await new BookGenerator(seed).EveryProduct.WithTranchePrices(Store);
        var tranche = book.Trades.First(trade => trade.Type == "tranche");
        List<TradeRow> Slices(int year) =>
        [
            .. Enumerable.Range(0, 40).Select(slice => tranche with
            {
                Id = $"T{slice}-{year}",
                AttachPct = 1.5 * slice,
                DetachPct = 1.5 * (slice + 1),
                Maturity = new(year, 12, 20),
            }),
        ];
        var shorter = Slices(2026);
        var longer = Slices(2027);

        var marks = (await Store(book with { Trades = [.. shorter, .. longer] })).Marks();

        double Loss(TradeRow slice) => marks[slice.Id, Measure.ExpectedLoss];
        Assert.All([shorter, longer], slices =>
        {
            AssertAscending("the expected loss", [0, .. slices.Select(Loss).Reverse(), 100]);
            AssertAscending("the spread", [0, .. slices.Select(slice => marks[slice.Id, Measure.ParSpread]).Reverse()]);
        });
        Assert.All(shorter.Zip(longer), pair => AssertAscending(pair.First.Id, [Loss(pair.First), Loss(pair.Second)]));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Default_probabilities_and_the_quantiles_of_loss_are_monotone(int seed)
    {
        var book = new BookGenerator(seed).SmallSets(otherTrades: 1);
        var stored = await Store(book);
        double[] Values(Figures figures, string id, string measure) =>
            [.. figures.Rows(id, measure).Select(row => row.Value!.Value)];

        Assert.All(book.Entities.Select(entity => entity.Name), name =>
        {
            var curve = stored.OfUnit("name", name);
            AssertAscending(name, [0, curve[name, Measure.DefaultProbability1Y], curve[name, Measure.DefaultProbability5Y], 100]);
        });
        Assert.All(book.NettingSets.Select(set => set.NettingSet), id =>
            AssertAscending(id, Values(stored.OfUnit("netting-set-exposure", id), id, Measure.LossQuantile)));

        var loss = stored.OfUnit("book-loss", "total");
        var quantiles = Values(loss, "total", Measure.ValueAtRisk);
        var shortfalls = Values(loss, "total", Measure.ExpectedShortfall);
        AssertAscending("the value at risk", quantiles);
        AssertAscending("the shortfall", [loss["total", Measure.MeanLoss], .. shortfalls]);
        Assert.All(quantiles.Zip(shortfalls), pair => AssertAtMost("the value at risk", pair.Second, pair.First, Cent));
    }

    /// <summary>Each trade on a name or a pool, on the side that bears its credit risk.</summary>
    private static Book Holdings(Book book)
    {
        static TradeRow? Held(TradeRow trade) => trade.Type switch
        {
            "cds" or "index_cds" or "tranche" => trade with { Side = "sell" },
            "bond" or "coco" or "equity_forward" => trade with { Side = "buy" },

            // The seller of a payer that a default knocks out gains from that default, by contract.
            "cds_option" => trade with { Side = trade.OptionType == "payer" ? "sell" : "buy", KnockOut = false },
            "bond_option" or "equity_option" => trade with { Side = trade.OptionType == "put" ? "sell" : "buy" },
            "swap" or "basis_swap" or "fra" or "cap" or "floor" or "swaption" => null,
            "fx_forward" or "fx_option" or "cross_currency_swap" => null,
            _ => throw new NotSupportedException($"This law does not know which side of a {trade.Type} bears credit risk."),
        };

        return book with { Trades = [.. book.Trades.Select(Held).OfType<TradeRow>()] };
    }

    private static void AssertAscending(string what, double[] values)
    {
        Assert.True(values.Length > 1, $"{what} has nothing to compare");
        Assert.All(values.Zip(values.Skip(1)), pair => AssertAtMost(what, pair.Second, pair.First, Rounding));
    }

    private async Task AssertNoGain(StoredBook stored, Book afterNews)
    {
        var before = stored.Marks();
        var after = (await Store(afterNews)).Marks();
        double Worth(Figures marks, TradeRow trade) =>
            marks.OrZero(trade.Id, Measure.Pv) + marks.OrZero(trade.Id, Measure.CashFlow);

        Assert.All(afterNews.Trades, trade => AssertAtMost(trade.Id, before[trade.Id, Measure.Pv], Worth(after, trade), Cent));
        Assert.Contains(afterNews.Trades, trade => Worth(after, trade) < Worth(before, trade) - 1);
    }
}
