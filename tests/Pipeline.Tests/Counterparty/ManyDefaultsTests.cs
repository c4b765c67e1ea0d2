using static RiskPipeline.Pipeline.Tests.Counterparty.NettingTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Counterparty;

public sealed class ManyDefaultsTests : DeskTest
{
    [Fact]
    public async Task The_jump_to_default_of_one_name_among_many_is_that_of_a_stress_on_the_official_paths()
    {
        var names = Enumerable.Range(0, 20).Select(index => (Index: index, Name: $"N{index}")).ToList();
        await Desk.Import(
            Entities, Market(), Table(Sets, "NS,BANK,USD,none"),
            Quotes([.. names.Select(each => $"{Day},cds_spread_bp,{each.Name},5Y,{60 + 10 * each.Index}")]),
            Netted("NS", [.. names.Select(each => Cds($"T{each.Index}", each.Name, each.Index % 3 == 0 ? "sell" : "buy"))]));

        var report = await Desk.Close(Day);

        foreach (var name in (string[])["N3", "N7"])
        {
            var stress = await Desk.Ask("stress", Desk.File($"scenario,shift,name\ngone,default,{name}"));
            var jump = report.Rows.Single(row => row is { Id: "NS", Measure: "cva_jump_to_default" } && row.RiskFactor == name);
            Assert.Equal(1, jump.Value!.Value / stress.Single(line => line.Is("NS", "cva"))["change"], 0.05);
        }
    }
}
