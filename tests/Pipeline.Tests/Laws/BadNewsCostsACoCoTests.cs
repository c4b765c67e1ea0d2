using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Shared.Results;
using static RiskPipeline.Pipeline.Tests.Laws.Books.BankGenerator;

namespace RiskPipeline.Pipeline.Tests.Laws;

/// <summary>The law that bad news never helps, for CoCos over generated banks, terms and levels of rates.</summary>
public sealed class BadNewsCostsACoCoTests : LawTest
{
    private static readonly string[] BadScenarios = ["spreads-up-50pct", "shares-down-30pct"];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Each_lower_capital_ratio_costs_more_whether_it_comes_alone_or_corrects_a_report(int seed)
    {
        var bank = new BankGenerator(seed);
        Book Reporting(double ratio, DateOnly date)
        {
            var others = bank.Book.WithoutQuotes(quote => quote.Kind == "capital_ratio_pct" && quote.Date == date);
            return others with { Quotes = [.. others.Quotes, new(date, "capital_ratio_pct", Bank, null, ratio)] };
        }

        await AssertEachCosts(
            bank.Book,
            Reporting(bank.CapitalRatioPct - 0.05, bank.Today),
            Reporting(8.5, bank.Today),
            Reporting(7.6, LastReport));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Lower_shares_and_lower_book_equity_cost(int seed)
    {
        var book = new BankGenerator(seed).Book;
        var lowerShares = book.Moving(quote => QuoteKinds.IsShare(quote) && quote.Date == book.Today, quote => 0.8 * quote.Value);
        var weakerReport = lowerShares.Moving(
            quote => quote is { Kind: "book_equity" or "capital_ratio_pct" } && quote.Date == LastReport,
            quote => 0.9 * quote.Value);

        await AssertEachCosts(book, lowerShares, weakerReport);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_sensitivity_of_a_modelled_or_a_marked_bond_has_the_wrong_sign(int seed)
    {
        var stored = await Store((await WithMarkedCopies(new BankGenerator(seed).Book)).WithSetting("sensitivities", "full"));

        var risk = stored.OfUnit("coco-risk", Bank);
        var marks = stored.Marks();

        Assert.All(stored.Book.Trades, trade =>
        {
            Assert.True(risk[trade.Id, Measure.Cs01] < 0 && risk[trade.Id, Measure.EquityDelta] > 0, trade.Id);
            Assert.True(risk.OrZero(trade.Id, Measure.EquityVega) <= 0, trade.Id);

            // Like any floater, a bond whose coupon resets gains from higher rates if it is far below par.
            var isDiscountFloater = trade.ResetSpreadBp is not null && marks[trade.Id, Measure.CleanPrice] < 75;
            Assert.True(isDiscountFloater || risk[trade.Id, Measure.Ir01] < 0, trade.Id);
            Assert.All(risk.Rows(trade.Id, Measure.Cs01), row => AssertAtMost($"{row.Key()}", 0, row.Value!.Value, Cent));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_standard_stress_values_every_bond_and_a_bad_one_costs(int seed)
    {
        var stored = await Store(await WithMarkedCopies(new BankGenerator(seed).Book));

        var lines = await stored.Desk.Ask("stress", "--live", "--scope", "trade");

        Assert.Equal(6 * stored.Book.Trades.Count, lines.Count(line => line.Text("status") != "failed"));
        Assert.All(lines.Where(line => BadScenarios.Contains(line.Text("scenario"))), line => Assert.True(line["change"] < 0));
    }

    [Theory]
    [MemberData(nameof(OneSeed))]
    public async Task A_market_trigger_does_not_gain_from_capital_shares_spreads_or_volatility(int seed)
    {
        var bank = new BankGenerator(seed);
        var book = bank.Book with { Trades = [bank.MarketTriggered] };
        var lessCapital = book.Moving(quote => quote.Kind == "capital_ratio_pct" && quote.Date == LastReport, _ => 8);
        var lowerShares =
            lessCapital.Moving(quote => QuoteKinds.IsShare(quote) && quote.Date == book.Today, quote => 0.8 * quote.Value);
        var wider = lowerShares.Moving(QuoteKinds.IsCredit, quote => 1.5 * quote.Value);
        var moreVolatile = wider.Moving(QuoteKinds.IsVolatility, quote => 1.5 * quote.Value);

        await AssertNoneGains([book, lessCapital, lowerShares, wider, moreVolatile], minimumLoss: -Cent);
    }

    /// <summary>The book with the first bond twice more, marked a little off its model: once in each model.</summary>
    private async Task<Book> WithMarkedCopies(Book book)
    {
        var bond = book.Trades[0];
        var price = Math.Round(0.96 * (await Store(book with { Trades = [bond] })).Marks()[bond.Id, Measure.CleanPrice], 2);
        TradeRow[] copies = [bond with { Id = "MARKED" }, bond with { Id = "BARRIER", Model = "equity_barrier" }];
        var marks = copies.Select(copy => new QuoteRow(book.Today, "clean_price_pct", copy.Id, null, price));
        return book with
        {
            Trades = [.. book.Trades, .. copies],
            Quotes = [.. book.Quotes, .. marks],
        };
    }

    private Task AssertEachCosts(params Book[] worsening) => AssertNoneGains(worsening, minimumLoss: 1);

    private async Task AssertNoneGains(Book[] worsening, double minimumLoss)
    {
        var before = (await Store(worsening[0])).Marks();
        foreach (var book in worsening.Skip(1))
        {
            var after = (await Store(book)).Marks();
            Assert.All(book.Trades.Select(trade => trade.Id), id =>
                AssertAtMost(id, before[id, Measure.Pv], after[id, Measure.Pv], -minimumLoss));
            before = after;
        }
    }
}
