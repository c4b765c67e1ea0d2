using System.Buffers;
using RiskPipeline.Ingestion;
using RiskPipeline.Shared;
using static RiskPipeline.Pipeline.Tests.Inputs.Reader;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Files that were damaged at random must give a result, or a refusal that names the file or option.</summary>
public sealed class FuzzTests
{
    private const int Iterations = 300;

    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(",;/<>\"\n "u8);

    private static readonly string[] Fragments =
    [
        "\"", ",", ";", "\t", "\n", "\r", " ", "/", "|", ":", "%", "(", "-", ".", "0", "<", "&", "{", "[", "#", "é", "\uFEFF",
        "\0", "1e308", "99999999999", "N/A", "NaN", "inf", "Total", "date",
        "Q4 2001", "0000-00-00", "9999-12-31", "31/12/99", "99999Y", "0M",
    ];

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["quotes"] = Market(),
        ["bonds"] = File.ReadAllText(Path.Combine(Repository.SampleBook, "trades-bonds.csv")),
        ["rate trades"] = File.ReadAllText(Path.Combine(Repository.SampleBook, "trades-rates.csv")),
        ["entities"] = File.ReadAllText(Path.Combine(Repository.SampleBook, "entities.csv")),
        ["scenarios"] = "scenario,shift,kind,tenor,value,from,to\nS,absolute,rates,5Y,1,,\nH,historical,,,,2008-09-12,2008-09-15",
        ["json"] = """[{"date":"2025-02-11","kind":"cds_spread_bp","name":"A","tenor":"5Y","value":200,"time":"16:30"}]""",
        ["history of names"] = "Date,ACME,ZETA\nQ4 2024,210.5,640\n11/02/2025,\"1,235\",0\n13/02/2025,-,5",
        ["history of tenors"] = "Date;Name;1Y;5Y\n11.02.2025;ACME;75,5;1,25%",
        ["history of fixings"] = HistoryTests.NewYorkFed,
        ["history of FX rates"] = HistoryTests.EcbHistory,
        ["history of prices"] = HistoryTests.TwoTickers,
        ["single names"] = VendorFiles.SingleNames,
        ["indices"] = VendorFiles.Indices,
        ["yield curve"] = VendorFiles.YieldCurve,
        ["rate XML"] = VendorFiles.RateXml,
        ["OIS XML"] = VendorFiles.OisXml,
        ["ORE market"] = VendorFiles.OreMarket,
        ["ORE fixings"] = VendorFiles.OreFixings,
        ["ORE portfolio"] = Ore.OreXml.Portfolio(Ore.OreBookFiles.Swap, Ore.OreBookFiles.Forward),
        ["ORE weights"] = VendorFiles.OreWeights,
    };

    public static TheoryData<string> Formats => [.. Texts.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Text(string format) => Fuzz(
        random => Damaged(Bytes(Texts[format]), random),
        kind: format is "history of names" or "history of tenors" ? "cds_spread_bp" : null);

    [Fact]
    public void Other_encodings_and_packed_files() =>
        Fuzz(random => Damaged(new Dialect(random.Next()).Text(Market()), random, maximumEdits: 1));

    [Fact]
    public void Workbooks() =>
        Fuzz(random => Damaged(new Dialect(1).Workbook(Market(), Entities), random, maximumEdits: 1));

    [Fact]
    public void Parts_of_workbooks()
    {
        object?[] row = [new DateOnly(2025, 2, 11), "recovery_pct", "A", new Xlsx.Percent(0.4), new Xlsx.Formula(2)];
        var parts = new Xlsx().Sheet("Quotes", [["date", "kind", "name", "value", "strike"], row]).Parts();

        Fuzz(random =>
        {
            var damagedPart = parts.Keys.ElementAt(random.Next(parts.Count));
            return Xlsx.Zip(parts.Select(
                part => (part.Key, part.Key == damagedPart
                    ? Damaged(Bytes(part.Value), random, maximumEdits: 2)
                    : Bytes(part.Value))));
        });
    }

    private static void Fuzz(Func<Random, byte[]> damaged, string? kind = null)
    {
        var options = Options((ReadOptions.Kind, kind));
        var refused = 0;
        Assert.All(Enumerable.Range(0, Iterations), seed =>
        {
            try
            {
                var quotes = Read(damaged(new(seed)), options).SelectMany(submission => submission.Quotes);
                Assert.All(quotes, row => Assert.True(double.IsFinite(row.Value.Value)));
            }
            catch (RefusedException refusal)
            {
                refused++;
                Assert.All(refusal.Problems, problem => Assert.Matches("^(file|--kind )", problem));
            }
        });

        // Otherwise the damage is too slight, or too gross, to reach the readers.
        Assert.InRange(refused, 1, Iterations - 1);
    }

    private static byte[] Damaged(byte[] file, Random random, int maximumEdits = 3)
    {
        for (var edits = random.Next(maximumEdits) + 1; edits > 0 && file.Length > 0; edits--)
        {
            var start = random.Next(file.Length);
            var destination = random.Next(file.Length);
            var end = Math.Min(file.Length, start + random.Next(1, 12));
            var fragment = Bytes(Fragments[random.Next(Fragments.Length)]);
            var wordEnd = file.AsSpan(start).IndexOfAny(WordEnds) is >= 0 and var length ? start + length : file.Length;

            // The edits replace a byte, delete, insert, copy, truncate, or replace a word.
            file = random.Next(7) switch
            {
                0 => [.. file[..start], (byte)random.Next(256), .. file[(start + 1)..]],
                1 => [.. file[..start], .. file[end..]],
                2 => [.. file[..start], .. fragment, .. file[start..]],
                3 => [.. file[..destination], .. file[start..end], .. file[destination..]],
                4 => file[..start],
                _ => [.. file[..(file.AsSpan(0, start).LastIndexOfAny(WordEnds) + 1)], .. fragment, .. file[wordEnd..]],
            };
        }

        return file;
    }
}
