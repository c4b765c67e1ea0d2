using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore.Market;

/// <summary>Takes the spot rates and the FX fixings that a book needs.</summary>
internal sealed class OreFxRates(OreConfiguration configuration, OreQuotes quotes)
{
    private const int UsualSpotLag = 2;

    /// <summary>The spot lag that ORE's conventions give each pair that is in use, or null where they give none.</summary>
    private readonly Dictionary<CurrencyPair, int?> _spotLags = [];

    /// <summary>The lag that most pairs have, or null if they have none of their own.</summary>
    public int? SpotLag => _spotLags.Values.CountBy(lag => lag ?? -1).OrderByDescending(lag => lag.Value)
        .Select(lag => lag.Key < 0 ? null : (int?)lag.Key).FirstOrDefault();

    /// <summary>Takes a pair's rate, or else those through which it is crossed.</summary>
    public void Spot(string first, string second)
    {
        if (first == second || Direct(first, second))
        {
            return;
        }

        var hub = CurrencyPair.Hubs.FirstOrDefault(hub => Find(first, hub) is not null && Find(second, hub) is not null);
        if (hub is not null)
        {
            Direct(first, hub);
            Direct(second, hub);
        }
    }

    /// <summary>Takes the spot rate of a pair whose forwards matter, and so also its spot date.</summary>
    public void Traded(CurrencyPair pair)
    {
        Spot(pair.Base, pair.Counter);
        _spotLags[new(pair.Foreign, pair.Domestic)] = configuration.Conventions("FX")
            .FirstOrDefault(node => pair.Has($"{node.Text("SourceCurrency")}") && pair.Has($"{node.Text("TargetCurrency")}"))
            ?.Required("SpotDays").AsDays();
    }

    /// <summary>Says so if a traded pair's spot date is not the one that the book has for all pairs.</summary>
    public IEnumerable<string> OtherSpotLag(CurrencyPair pair) =>
        (_spotLags[new(pair.Foreign, pair.Domestic)] ?? UsualSpotLag) == (SpotLag ?? UsualSpotLag)
            ? []
            : [$"{pair} takes the spot lag of the book's other pairs"];

    /// <summary>Takes the past rates of an index such as FX-ECB-EUR-USD.</summary>
    public void Fixings(string index)
    {
        if (index.Split('-') is not [var prefix, var source, var first, var second])
        {
            return;
        }

        foreach (var (unit, price) in new[] { (first, second), (second, first) })
        {
            foreach (var line in quotes.Fixings($"{prefix}-{source}-{unit}-{price}").Where(line => line.Date < quotes.AsOf))
            {
                quotes.Add(line, new(new(QuoteKind.FxRate, unit + price)));
            }
        }
    }

    private bool Direct(string first, string second) =>
        Find(first, second) is { } line && quotes.Add(line, new(new(QuoteKind.FxRate, line.Parts[2] + line.Parts[3])));

    /// <summary>The line of a pair either way round. Today's market says which, if both are quoted.</summary>
    private Keys.OreLine? Find(string first, string second)
    {
        var direct = quotes.Find($"FX/RATE/{first}/{second}");
        var inverse = quotes.Find($"FX/RATE/{second}/{first}");
        return configuration.CurveId("FxSpots", second + first) is null ? direct ?? inverse : inverse ?? direct;
    }
}
