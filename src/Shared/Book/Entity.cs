namespace RiskPipeline.Shared.Book;

/// <summary>A row of the entities table: a reference name, an issuer, a counterparty, or our own firm.</summary>
public sealed class Entity(Cells cells) : BookRow(Entities, cells)
{
    public const double DefaultAssetCorrelation = 0.3;

    // ISO 4217 reserves this code for the absence of a currency.
    private const string NoCurrency = "XXX";

    private static readonly Column NameColumn = Column.Text("name");
    private static readonly Column CurrencyColumn = Column.Currency("currency");
    private static readonly Column OwnColumn = Column.Flag("own");
    private static readonly Column SectorColumn = Column.Text("sector");
    private static readonly Column RegionColumn = Column.Choice<Region>("region");

    private static readonly Column StandardRecoveryColumn =
        Column.Number("standard_recovery_pct", "a percentage, at least 0 and below 100", number => number is >= 0 and < 100);

    private static readonly Column CorrelationColumn = Column.Percent("asset_correlation_pct");
    private static readonly Column AliasColumn = Column.Text("alias");
    private static readonly Column HomeCurrencyColumn = Column.Currency("home_currency");

    private static readonly Column DevaluationColumn =
        Column.Number("devaluation_pct", "a percentage, at least 0 and below 100", number => number is >= 0 and < 100);

    public static BookTable Entities { get; } = new(
        "entities",
        [NameColumn, CurrencyColumn],
        [
            OwnColumn, SectorColumn, Book.Tier.Column, Book.DocClause.Column, RegionColumn, StandardRecoveryColumn,
            CorrelationColumn, AliasColumn, HomeCurrencyColumn, DevaluationColumn,
        ],
        cells => new Entity(cells));

    /// <summary>Finds the row of our own firm.</summary>
    public static Query<Entity> Own { get; } = new(new("own"));

    /// <summary>The column by which a proxy curve scales the spreads of its source.</summary>
    public static Column ProxyMultiplierColumn { get; } = Column.Positive("proxy_multiplier");

    public string Name { get; } = cells.RequiredText(NameColumn);

    public string Currency { get; } = cells.RequiredText(CurrencyColumn);

    public bool IsOwn { get; } = cells.Flag(OwnColumn);

    public string? Sector { get; } = cells.Text(SectorColumn);

    public string? Tier { get; } = cells.Text(Book.Tier.Column);

    public string? DocClause { get; } = cells.Text(Book.DocClause.Column);

    public Region? Region { get; } = cells.Choice<Region>(RegionColumn);

    /// <summary>The recovery that converts the quoted spreads of the entity's own tier, or null to use its region's.</summary>
    public double? StandardRecovery { get; } = cells.Fraction(StandardRecoveryColumn);

    /// <summary>Whether this row only stands in for a missing one, so that a scenario can set a parameter.</summary>
    public bool IsAssumed => Currency == NoCurrency;

    /// <summary>The square of the factor loading, as a decimal. Every model of joint defaults uses this correlation.</summary>
    public double? AssetCorrelation { get; } = cells.Fraction(CorrelationColumn);

    /// <summary>The currency that is devalued if the entity defaults, or null if the row does not say.</summary>
    public string? HomeCurrency { get; } =
        cells.Has(DevaluationColumn) ? cells.RequiredText(HomeCurrencyColumn) : cells.Text(HomeCurrencyColumn);

    /// <summary>The fraction of its value that the home currency then loses against all others.</summary>
    public double Devaluation { get; } = cells.Fraction(DevaluationColumn) ?? 0;

    /// <summary>The codes under which vendors quote the entity.</summary>
    public IReadOnlyList<string> Aliases =>
        Cells.Text(AliasColumn)?.Split([',', ';', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];

    public override string Key => Name;

    public override IEnumerable<InputKey> InputKeys =>
        new Query<Entity>?[] { Named(Name), IsOwn ? Own : null, Sector is null ? null : InSector(Sector) }
            .OfType<Query<Entity>>().Select(query => query.InputKey);

    /// <summary>A stand-in row for a name that has none. It states nothing but the name.</summary>
    public static Entity Assumed(string name) =>
        new(new(new Dictionary<string, string> { [NameColumn.Name] = name, [CurrencyColumn.Name] = NoCurrency }));

    public Entity WithAssetCorrelation(double correlation) =>
        new(Cells.With(CorrelationColumn.Name, CellText.Text(100 * correlation)));

    public static Query<Entity> Named(string name) => new(new("entity", name));

    public static Query<Entity> InSector(string sector) => new(new("sector", sector));
}
