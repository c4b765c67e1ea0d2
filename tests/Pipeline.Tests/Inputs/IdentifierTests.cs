using static RiskPipeline.Pipeline.Tests.Inputs.Reader;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Tests the identifiers that a front-office system exports with its trades.</summary>
public sealed class IdentifierTests : DeskTest
{
    private const string SetHeader = "netting_set,counterparty,currency,collateral";
    private const string WithBank = $"{SetHeader}\nNS,BANK,USD,none";
    private const string Contradiction = "A has the counterparty ZETA, but its netting set NS is with BANK";

    [Fact]
    public async Task Identifiers_are_shown_as_text_and_change_no_figure()
    {
        await Desk.Import(Market(), FastSettings, TradesWith("UTI,Trader,Source System", $"{Cds("A")},0012E4,=1+1,Blotter"));
        var before = await Desk.Close(Day);
        await Desk.Import(TradesWith("UTI,Trader,Source System", $"{Cds("A")},0012E4,@desk,Blotter"));
        var after = await Desk.Close(Day);

        var lineage = await Desk.Run("lineage", "--id", "A", "--measure", "pv", "--format", "csv");
        var diff = await Desk.Run("diff", "--from-version", "1", "--to-version", "2", "--format", "csv");

        Assert.Equal(before.Figures, after.Figures);
        Assert.Contains("\"\"uti\"\":\"\"0012E4\"\"", lineage.Output);
        Assert.Contains("'=1+1,'@desk", diff.Output);
    }

    [Theory]
    [InlineData("csa")]
    [InlineData("settlement_currency")]
    public void A_column_that_could_be_a_term_is_refused(string column) =>
        Assert.Contains($"column '{column}' is not known", Refusal(TradesWith($"uti,{column}", $"{Cds("A")},U1,X")));

    [Fact]
    public void Identifiers_do_not_make_another_table_look_like_trades() =>
        Assert.Contains("a table of entities takes", Refusal("name,currency,lei,cusip\nA,USD,X,Y"));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_counterparty_that_contradicts_the_netting_set_is_refused_whichever_comes_last(bool isTradeLast)
    {
        var trade = TradeWith("ZETA");
        await Desk.Import(isTradeLast ? WithBank : trade);

        var result = await Desk.Try("import", Desk.File(isTradeLast ? trade : WithBank));

        Assert.Equal(1, result.Status);
        Assert.Contains($"line 2: {Contradiction}", result.Error);
    }

    [Fact]
    public async Task A_counterparty_may_be_an_alias_and_changes_with_its_netting_set()
    {
        const string Novation = $"{SetHeader},effective_date\nNS,ZETA,USD,none,2025-06-02";
        await Desk.Import("name,currency,alias\nBANK,USD,Big Bank NA", WithBank, TradeWith("\"Big Bank, N.A.\""));

        var alone = await Desk.Try("import", Desk.File(Novation));
        await Desk.Import(Novation, TradesWith("netting_set,counterparty,effective_date", $"{Cds("A")},NS,zeta,2025-06-02"));

        Assert.Contains("from 2025-06-02, A has the counterparty Big Bank, N.A.", alone.Error);
    }

    [Fact]
    public async Task A_what_if_refuses_the_contradiction_too()
    {
        await Desk.Import(Market(), Entities, WithBank);

        Assert.Contains(Contradiction, (await Desk.Try("what-if", Desk.File(TradeWith("ZETA")))).Error);
    }

    private static string TradeWith(string counterparty) =>
        TradesWith("netting_set,counterparty", $"{Cds("A")},NS,{counterparty}");
}
