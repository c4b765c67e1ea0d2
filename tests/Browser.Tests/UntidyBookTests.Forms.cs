using System.Globalization;
using System.Text;
using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>The forms answer the question that they show.</summary>
public sealed partial class UntidyBookTests
{
    [Fact]
    public async Task A_what_if_prices_the_terms_that_it_shows_and_points_at_a_mistake()
    {
        const string Header = "netting_set,counterparty,currency,collateral,model";
        await using var tab = await Open("counterparties?id=ns-amended");
        var card = tab.Card("What if");
        async Task Ask(string field, string text)
        {
            await tab.Page.GetByLabel(field).FillAsync(text);
            await tab.Press("What if", "Value it");
        }

        await Ask("Our threshold", "500.000");
        await Expect(card.Locator(".problem")).ToContainTextAsync("Our threshold is 500.000, which may be 500000 or 500");
        await Ask("Our threshold", "-5");
        await Expect(card.Locator(".problem")).ToHaveTextAsync("✕ Our threshold is '-5'; expected a number, 0 or more, or inf");
        await Expect(tab.Page.GetByLabel("Our threshold")).ToBeFocusedAsync();

        await Ask("Our threshold", "250,000");
        await Expect(card).ToContainTextAsync("their threshold infinite, our threshold 250,000");

        await book.Service.Store(
            "netting-sets", $"{Header},threshold_counterparty\nNS-AMENDED,ZETA,USD,threshold,independent,70000");
        await tab.Press("What if", "Value it");
        await Expect(card).ToContainTextAsync("their threshold 70,000, our threshold 250,000");

        await Ask("Reference name", "ACMR");
        await Expect(card.Locator(".problem"))
            .ToHaveTextAsync("✕ Reference name is ACMR, which the book does not have; did you mean ACME?");
    }

    [Fact]
    public async Task An_edit_drops_the_answer_on_its_way_and_a_stress_meets_its_limits_and_omissions()
    {
        const string Own = "A scenario of your own";
        await using var tab = await Open("stress?scenario=rates-up-100bp");
        await Expect(tab.Card("Not fully valued")).ToContainTextAsync("UNQUOTED has no CDS quotes");

        // The edit comes in the same turn of the page's event loop as the request, and so before its answer.
        await tab.Page.GetByLabel("Spreads %").FillAsync("50");
        var dropped = await tab.Page.EvaluateAsync<bool>("""
            () => {
              const [form, realFetch] = [document.querySelector('main form'), fetch];
              let signal;
              window.fetch = (address, request) => (signal = request.signal, realFetch(address, request));
              form.requestSubmit();
              window.fetch = realFetch;
              form.elements.spreads.value = '-50';
              form.elements.spreads.dispatchEvent(new Event('input', { bubbles: true }));
              return signal.aborted;
            }
            """);
        Assert.True(dropped);
        await Expect(tab.Card(Own).GetByRole(AriaRole.Status)).ToBeHiddenAsync();

        await tab.Press(Own, "Stress it");
        await Expect(Section(tab, "Limits on stresses")).ToContainTextAsync("stress-loss✕ breached");
        await Expect(Section(tab, "Left out or partial")).ToContainTextAsync("UNQUOTED has no CDS quotes");
    }

    [Fact]
    public async Task A_swap_is_priced_and_ranked_as_the_api_does()
    {
        await using var tab = await Open("pricing?netting_set=ns");
        await tab.Page.GetByLabel("Floating rate").FillAsync("SOFR");
        await tab.Page.GetByLabel("Rate %").FillAsync("3.125");
        await tab.Page.GetByLabel("NS-AMENDED").CheckAsync();
        await book.Service.Store("quotes", Quotes($"{Day},rate_vol_bp,USD,,80"));

        await tab.Press("A new trade", "Price it");

        var answer = await book.Service.Post("what-if?rank=NS,NS-AMENDED", Table(
            "id,type,name,side,notional,currency,trade_date,maturity,rate_pct",
            $"S,swap,SOFR,pay_fixed,10000000,USD,{UntidyBook.NextDay},2030-02-12,3.125"));
        var charges = Line.Parse(answer.Body).FindAll(row => row.Text("measure") == "xva");
        await Expect(Section(tab, "Counterparties").Locator("td:first-child"))
            .ToHaveTextAsync(charges.Select(charge => charge.Text("netting_set")));
        await Expect(tab.Page.Locator("dd.large").First)
            .ToHaveTextAsync(charges[0]["change"].ToString("+#,0USD;-#,0USD", CultureInfo.InvariantCulture));
        await Expect(Section(tab, "Hedges")).ToContainTextAsync("5Y CDS to buy for CVA BANK");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_file_is_checked_against_the_book_and_stored_only_when_asked()
    {
        const string Card = "Check and store";
        await using var tab = await Open("upload");
        async Task Check(string table)
        {
            var file = new FilePayload { Name = "new.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(table) };
            await tab.Page.GetByLabel("File", new() { Exact = true }).SetInputFilesAsync(file);
            await tab.Press(Card, "Check it");
        }

        await Check(Trades(Cds("UP", side: "both")));
        await Expect(Section(tab, "Problems")).ToContainTextAsync("new.csv, line 2: column side is 'both'");
        await Check(Trades(Cds("UP", "NOBODY")));
        await Expect(Section(tab, "Missing")).ToContainTextAsync("UPNOBODY has no CDS quotes");
        Assert.False((await book.Service.Settled()).Has("UP"));

        await tab.Press(Card, "Store it");

        await Expect(tab.Card(Card)).ToContainTextAsync("1 accepted");
        Assert.True((await book.Service.Settled()).Has("UP"));
    }

    private static ILocator Section(Tab tab, string title) =>
        tab.Page.GetByRole(AriaRole.Group, new() { Name = title, Exact = true });
}
