using System.Text;
using Microsoft.Playwright;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Browser.Tests;

/// <summary>A trader and a controller take a close through its controls, each with the forms that their role allows.</summary>
public sealed class MonthEndTests(StartedBrowser browser) : IDisposable
{
    private const string TradersKey = "the-key-of-the-trader";
    private const string SharedKey = "the-key-that-is-shared";
    private const string Controller = "contrôle";

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task A_close_is_verified_signed_off_corrected_by_an_approved_override_and_reopened()
    {
        await _desk.Import(
            Entities,
            Market(),
            Trades(Cds("A"), Cds("F", "UNQUOTED")),
            "setting,value\nsensitivities,none\nsecond_approval,true",
            "level,tolerance\nname,1000");
        await _desk.Close(Day);
        _desk.Settings["Api:Key"] = SharedKey;
        _desk.Settings["Api:Keys:trader:Key"] = TradersKey;
        _desk.Settings["Api:Keys:trader:Roles"] = "trade";
        await using var service = await _desk.Serve();
        await using var control = await SignIn(service, SharedKey, "controls");
        await using var trader = await SignIn(service, TradersKey, "controls");
        await Expect(trader.Card("To comment on")).ToContainTextAsync("UNQUOTED has no CDS quotes");
        await Expect(trader.Card("Sign off")).ToHaveCountAsync(0);

        await control.Page.GetByLabel("Independent quotes").SetInputFilesAsync(new FilePayload
        {
            Name = "consensus.csv",
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(Quotes($"{Day},cds_spread_bp,ACME,5Y,220")),
        });
        await Act(control, "Verify prices", "Verify", "beyond their tolerance: 1");
        await Expect(control.Card("Price differences").Locator("tbody tr").First).ToContainTextAsync("breached");

        await Act(control, "Sign off", "Sign version 1", "needs a comment");
        await Act(control, "Sign off", "Sign version 1", "is signed off", ("F", "No quotes yet"), ("All others", "See F"));
        await Expect(trader.Card("Versions")).ToContainTextAsync($"signed{Controller}");

        await trader.Go("market");
        var form = trader.Card("Override a quote");
        await form.GetByLabel("Quote").FillAsync("acme cds_spread_bp 5Y");
        await form.GetByLabel("Value").FillAsync("220");
        await form.GetByLabel("Reason").FillAsync("Consensus");
        await trader.Press("Override a quote", "Override it");
        await Expect(form).ToContainTextAsync("waits for a second person");
        await Expect(control.Card("Waiting for a second person")).ToContainTextAsync("Consensus");
        var request = await control.Column("Waiting for a second person", 1).InnerTextAsync();
        await Act(control, "Decide a request", "Decide", "is approved", ("Request", request));
        await Expect(trader.Card("Overrides")).ToContainTextAsync($"trader{Controller}Consensus");

        await control.Press("Corrections", "Value them");
        await Expect(control.Card("Corrections")).ToContainTextAsync("None of this is in the version above");
        await Act(control, "Reopen or void", "Do it", "is reopened", ("Reason", "A new mark"));
        await Expect(control.Card("Who did what").Locator("tbody tr").First).ToContainTextAsync("reopen");
    }

    private static async Task Act(Tab tab, string card, string button, string answer, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields.Append(("Your name", Controller)))
        {
            await tab.Card(card).GetByLabel(label, new() { Exact = true }).FillAsync(text);
        }

        await tab.Press(card, button);
        await Expect(tab.Card(card).GetByRole(AriaRole.Status)).ToContainTextAsync(answer);
    }

    private async Task<Tab> SignIn(RunningService service, string key, string view)
    {
        var tab = await browser.Chromium.NewTab(service.Url);
        await tab.Page.AddInitScriptAsync($"sessionStorage.setItem('riskpipe.key', '{key}')");
        await tab.Open(view);
        return tab;
    }
}
