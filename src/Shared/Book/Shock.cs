using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>What a row of the scenarios table does. If several rows affect one quote, they apply in this order.</summary>
public enum ShockType
{
    /// <summary>Repeats the move between two dates.</summary>
    Historical,

    /// <summary>Changes quotes by a percentage of themselves.</summary>
    Relative,

    /// <summary>Adds to quotes.</summary>
    Absolute,

    /// <summary>A name defaults today.</summary>
    Default,

    /// <summary>Prices of tranches, indices and securities that the scenario leaves alone follow their models.</summary>
    Follow,
}

/// <summary>One row of a stress scenario.</summary>
public sealed class Shock : BookRow
{
    public const string Spreads = "spreads";
    public const string Rates = "rates";
    public const string Shares = "shares";
    public const string Volatilities = "volatilities";

    private static readonly Dictionary<string, Func<QuoteKind, bool>> Groups = new()
    {
        [Spreads] = kind => kind.Family == QuoteFamily.Cds || kind.Family == QuoteFamily.Index,
        [Rates] = kind => kind.Family == QuoteFamily.Rates,
        [Shares] = kind => kind == QuoteKind.SharePrice || kind == QuoteKind.MarketCap,
        [Volatilities] = kind => kind.Family == QuoteFamily.Caps || kind.Family == QuoteFamily.Swaptions
            || kind == QuoteKind.CdsVolatility || kind == QuoteKind.EquityVolatility || kind == QuoteKind.FxVolatility
            || kind == QuoteKind.RateVolatility,
    };

    private static readonly Column ScenarioColumn = Column.Text("scenario");
    private static readonly Column TypeColumn = Column.Choice<ShockType>("shift");

    private static readonly Column KindColumn = Column.Choice(
        "kind", [.. Groups.Keys, .. QuoteKind.All.Where(kind => kind != QuoteKind.Default).Select(kind => kind.Name)]);

    private static readonly Column NameColumn = Column.Text("name");
    private static readonly Column SectorColumn = Column.Text("sector");
    private static readonly Column TenorColumn = Column.Tenor("tenor");
    private static readonly Column ValueColumn = Column.Number("value") with { UnitFrom = UnitOfValue };
    private static readonly Column FromColumn = Column.Date("from");
    private static readonly Column ToColumn = Column.Date("to");
    private static readonly Column RetiredColumn = Column.Flag("retired");
    private static readonly Column[] ShiftColumns =
        [KindColumn, NameColumn, SectorColumn, TenorColumn, ValueColumn, FromColumn, ToColumn];

    public Shock(Cells cells)
        : base(Scenarios, cells)
    {
        Scenario = cells.RequiredText(ScenarioColumn);
        Type = cells.RequiredChoice<ShockType>(TypeColumn);
        (Column[] Required, Column[] Allowed) columns = Type switch
        {
            ShockType.Historical => ([FromColumn, ToColumn], [KindColumn, NameColumn, SectorColumn, TenorColumn]),
            ShockType.Default => ([NameColumn], [ValueColumn]),
            ShockType.Follow => ([], []),
            _ => ([KindColumn, ValueColumn], [NameColumn, SectorColumn, TenorColumn]),
        };
        foreach (var column in columns.Required)
        {
            // This throws if the cell is blank.
            cells.RequiredText(column);
        }

        foreach (var column in ShiftColumns.Except(columns.Required).Except(columns.Allowed))
        {
            CellException.ThrowIf(cells.Has(column), column, $"does not apply where shift is {cells.Text(TypeColumn)}");
        }

        CellException.ThrowIf(
            Type == ShockType.Absolute && Kind is Shares or Volatilities,
            KindColumn,
            $"is {Kind}, which have no one unit; shift them relatively, or name a kind of quote");
        CellException.ThrowIf(Type == ShockType.Relative && Value <= -100, ValueColumn, "must be a percentage above -100");
        CellException.ThrowIf(
            Type == ShockType.Default && Value is < 0 or >= 100, ValueColumn, "must be a recovery from 0 to below 100");
        CellException.ThrowIf(From is not null && From == To, ToColumn, "is the same date as from");
    }

    public static BookTable Scenarios { get; } =
        new("scenarios", [ScenarioColumn, TypeColumn], [.. ShiftColumns, RetiredColumn], cells => new Shock(cells));

    public static Query<Shock> All { get; } = new(new("scenarios"));

    public string Scenario { get; }

    public ShockType Type { get; }

    /// <summary>The kind of quote, or the group of kinds, that is shifted. Null stands for every kind of price.</summary>
    public string? Kind => Cells.Text(KindColumn);

    public string? Name => Cells.Text(NameColumn);

    public string? Sector => Cells.Text(SectorColumn);

    public Tenor? Tenor => Cells.Text(TenorColumn) is { } text ? Quant.Dates.Tenor.Parse(text) : null;

    /// <summary>The size of a shift, or a default's recovery in percent.</summary>
    public double? Value => Cells.Number(ValueColumn);

    public DateOnly? From => Cells.Date(FromColumn);

    public DateOnly? To => Cells.Date(ToColumn);

    public override string Key => string.Join(
        ' ', ShiftColumns.Except([ValueColumn]).Prepend(TypeColumn).Prepend(ScenarioColumn).Select(Cells.Text).OfType<string>());

    public override IEnumerable<InputKey> InputKeys => [Of(Scenario).InputKey, All.InputKey];

    public static Query<Shock> Of(string scenario) => new(new("scenario", scenario));

    public static Shock Of(string scenario, ShockType type, string? kind = null, double? value = null) => new(Cells.Of(
        (ScenarioColumn, scenario),
        (TypeColumn, TypeColumn.Canonical($"{type}")),
        (KindColumn, kind),
        (ValueColumn, value is { } size ? CellText.Text(size) : null)));

    public override bool ExistsOn(DateOnly date) => !Cells.Flag(RetiredColumn);

    /// <summary>Whether the shock applies to quotes of a kind.</summary>
    public bool AppliesToKind(QuoteKind kind)
    {
        if (Kind is null)
        {
            // Events are facts rather than prices, so a historical scenario does not replay them.
            return !kind.Family.IsOfEvents;
        }

        // Outright forwards move with their spot rate, or they would pin the value of every FX trade.
        var followsSpot = kind == QuoteKind.FxForwardRate && Kind == QuoteKind.FxRate.Name;
        return Groups.TryGetValue(Kind, out var includes) ? includes(kind) : Kind == kind.Name || followsSpot;
    }

    /// <summary>Whether the shock applies to a name. A blank name or sector in the shock matches any.</summary>
    public bool AppliesToName(string name, Func<string, Entity?> entityOf) =>
        Names.Match(Name ?? name, name) && (Sector is null || Names.Match(Sector, entityOf(name)?.Sector));

    private static NumberUnit UnitOfValue(Cells row) => (row.Choice<ShockType>(TypeColumn), row.Text(KindColumn)) switch
    {
        (ShockType.Absolute, Spreads or Rates) => NumberUnit.BasisPoints,
        (ShockType.Absolute, { } kind) => Column.UnitIn(kind),
        _ => NumberUnit.Percent,
    };
}
