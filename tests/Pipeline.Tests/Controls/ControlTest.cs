using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

/// <summary>The base of the tests of controls, on a book of two CDS that is quick to close.</summary>
public abstract class ControlTest : DeskTest
{
    protected const string NextDay = "2025-02-12";
    protected const string NoRisk = "setting,value\nsensitivities,none\nsimulation_paths,256";
    protected const string OverrideHeader = "date,kind,name,tenor,value,source,reason,expires,status";

    /// <summary>Stores the trades A on ACME and Z on ZETA, with the usual market.</summary>
    protected Task ImportBook(params string[] more) => Desk.Import(
        [
            NoRisk, Entities, Market(), TradesWith("book,cleared", $"{Cds("A")},flow,true", $"{Cds("Z", "ZETA")},prop,true"),
            .. more,
        ]);

    protected Task<CommandResult> ImportBy(string name, params string[] tables) =>
        Desk.Run(["import", .. tables.Select(table => Desk.File(table)), "--by", name]);

    /// <summary>Runs a command that must be refused, and returns its message.</summary>
    protected async Task<string> Refusal(params string[] arguments)
    {
        var result = await Desk.Try(arguments);
        Assert.Equal(1, result.Status);
        return result.Error;
    }

    /// <summary>The audit log's actions other than imports, each as "actor action".</summary>
    protected async Task<List<string>> Actions() =>
    [
        .. (await Desk.Ask("audit")).Where(line => line.Text("action") is not ("import" or "close"))
            .Select(line => $"{line.Text("actor")} {line.Text("action")}"),
    ];

    protected static string Spread(double value, string name = "ACME", string date = Day) =>
        Quotes(FormattableString.Invariant($"{date},cds_spread_bp,{name},5Y,{value}"));

    protected static string Override(double value, string expires = "", string date = Day) =>
        Table(
            OverrideHeader, FormattableString.Invariant($"{date},cds_spread_bp,ACME,5Y,{value},override,Broker run,{expires},"));
}
