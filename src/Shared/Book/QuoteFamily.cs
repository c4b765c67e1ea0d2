using System.Collections.Concurrent;

namespace RiskPipeline.Shared.Book;

/// <summary>The kinds of quote that are read together, such as the three ways to quote a CDS.</summary>
public sealed record QuoteFamily(string Name)
{
    private const string LatestKind = "quotes";
    private const string EarlierKind = "earlier";
    private const string HistoryKind = "history";
    private const string QuotedKind = "quoted";

    // Parsing is cached, because a scenario asks for the family of every input key that every unit has read.
    private static readonly ConcurrentDictionary<string, (QuoteFamily, QuoteHorizon)?> ParseCache = new();

    public static QuoteFamily Cds { get; } = new("cds");

    public static QuoteFamily CdsOptions { get; } = new("cds-option");

    public static QuoteFamily Recovery { get; } = new("recovery");

    public static QuoteFamily CreditEvents { get; } = new("credit-event");

    public static QuoteFamily Rates { get; } = new("rate");

    public static QuoteFamily TenorBasis { get; } = new("tenor-basis");

    public static QuoteFamily Funding { get; } = new("funding");

    public static QuoteFamily RateModel { get; } = new("rate-model");

    public static QuoteFamily Fixings { get; } = new("fixing");

    public static QuoteFamily Caps { get; } = new("cap");

    public static QuoteFamily Swaptions { get; } = new("swaption");

    public static QuoteFamily Fx { get; } = new("fx");

    public static QuoteFamily FxForwards { get; } = new("fx-forward");

    public static QuoteFamily FxOptions { get; } = new("fx-option");

    public static QuoteFamily SharePrice { get; } = new("share-price");

    public static QuoteFamily MarketCap { get; } = new("market-cap");

    public static QuoteFamily Accounts { get; } = new("accounts");

    public static QuoteFamily Dividends { get; } = new("dividend");

    public static QuoteFamily EquityOptions { get; } = new("equity-option");

    public static QuoteFamily BondPrice { get; } = new("bond-price");

    public static QuoteFamily Conversions { get; } = new("conversion");

    public static QuoteFamily Index { get; } = new("index");

    public static QuoteFamily Tranches { get; } = new("tranche");

    /// <summary>Whether its quotes are named by a currency.</summary>
    public bool IsOfCurrency => this == Rates || this == TenorBasis || this == RateModel || this == Caps || this == Funding;

    /// <summary>Whether its quotes are named by a pair of currencies.</summary>
    public bool IsOfPair => this == Fx || this == FxForwards || this == FxOptions;

    /// <summary>
    /// Whether each of its quotes is a fact about its own date, such as a fixing, rather than a price that moves.
    /// </summary>
    public bool IsOfEvents =>
        this == Fixings || this == Dividends || this == Accounts || this == CreditEvents || this == Conversions;

    /// <summary>The names that have a quote of this family.</summary>
    public Query<string> QuotedNames => new(new($"{QuotedKind}.{Name}"));

    /// <summary>The quote that counts for each key.</summary>
    public Query<Quote> Latest(string name) => new(new($"{LatestKind}.{Name}", name));

    /// <summary>The quote that counted for each key at the end of yesterday.</summary>
    public Query<Quote> Earlier(string name) => new(new($"{EarlierKind}.{Name}", name));

    /// <summary>One quote for each key and earlier date, oldest first, over the last ten years.</summary>
    public Query<Quote> History(string name) => new(new($"{HistoryKind}.{Name}", name));

    /// <summary>The family and the horizon of an input key, or null if the key is for rows of the book.</summary>
    public static (QuoteFamily Family, QuoteHorizon Horizon)? Of(InputKey inputKey) => ParseCache.GetOrAdd(inputKey.Kind, Parse);

    private static (QuoteFamily Family, QuoteHorizon Horizon)? Parse(string kind) => kind.Split('.') switch
    {
        [LatestKind, var name] => (new(name), QuoteHorizon.Latest),
        [EarlierKind, var name] => (new(name), QuoteHorizon.Earlier),
        [HistoryKind, var name] => (new(name), QuoteHorizon.History),
        [QuotedKind, var name] => (new(name), QuoteHorizon.QuotedNames),
        _ => null,
    };
}

/// <summary>Which of a <see cref="QuoteFamily"/>'s four queries an input key stands for.</summary>
public enum QuoteHorizon
{
    Latest,
    Earlier,
    History,
    QuotedNames,
}
