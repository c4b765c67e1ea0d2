using static System.FormattableString;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Tests.Support;

/// <summary>A book with four closed days of ticks, and every kind of old quote that a later figure can need.</summary>
public static class TickedBook
{
    private const string Header = "date,kind,name,tenor,value,time";

    public static IReadOnlyList<string> Days { get; } = ["2025-02-10", "2025-02-11", "2025-02-12", "2025-02-13"];

    /// <summary>ACME ticks three times a day, once after the close. ZETA is years old, and BANK has defaulted.</summary>
    public static async Task Store(Desk desk)
    {
        await desk.Import(
            "setting,value\nsensitivities,none\nclosing_time,17:00",
            Entities,
            Trades(Cds("A"), Cds("Z", "ZETA"), Cds("B", "BANK")),
            Table(
                Header,
                "2012-03-01,cds_spread_bp,ACME,5Y,190,12:00",
                "2012-03-01,cds_spread_bp,ZETA,5Y,80,",
                "2025-02-03,default,BANK,,,",
                "2025-02-03,recovery_pct,BANK,,140,"));
        foreach (var (index, day) in Days.Index())
        {
            await desk.Import(Table(
                Header,
                $"{day},zero_rate_pct,USD,1Y,3,",
                Invariant($"{day},cds_spread_bp,ACME,5Y,{200 + index},09:00"),
                Invariant($"{day},cds_spread_bp,ACME,5Y,{210 + index},16:00:00.25"),
                Invariant($"{day},cds_spread_bp,ACME,5Y,{220 + index},18:00")));
            await desk.Run("close", "--date", day);
        }
    }

    /// <summary>Runs a command on an archive, which is an embedded store whatever the desk's own is.</summary>
    public static async Task<string> ReadArchive(string folder, params string[] arguments)
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var terminal = new Host.Terminal(output, error) { Configure = configuration => configuration };
        var status = await Host.CommandLine.Run([.. arguments, "--data", folder], terminal);
        return status == 0 ? output.ToString() : throw new InvalidOperationException($"{output}{error}");
    }
}
