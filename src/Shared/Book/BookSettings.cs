namespace RiskPipeline.Shared.Book;

/// <summary>The <c>sensitivities</c> setting: how much risk is computed beside the values.</summary>
public enum SensitivityDetail
{
    /// <summary>Every sensitivity, by risk factor and bucket.</summary>
    Full,

    /// <summary>Parallel shifts only, without buckets. A netting set gets only its CS01.</summary>
    Parallel,
    None,
}

/// <summary>
/// The settings that affect figures. They are stored with the book, so that every worker and every rerun agrees.
/// </summary>
public sealed class BookSettings(IEnumerable<Setting> rows)
{
    private const int DefaultStaleAfterWeekdays = 3;

    // This allows for half-yearly accounts that are filed late.
    private const int DefaultAccountsStaleAfterWeekdays = 150;

    private static readonly Column ReportingCurrencyColumn = Column.Currency("reporting_currency");
    private static readonly Column StaleColumn = Column.Count("stale_after_weekdays", 0, 10_000);
    private static readonly Column AccountsStaleColumn = Column.Count("accounts_stale_after_weekdays", 0, 10_000);
    private static readonly Column SourceRankingColumn = Column.Text("source_ranking");
    private static readonly Column PathsColumn = Column.Count("simulation_paths", 256, 1 << 20);
    private static readonly Column SensitivitiesColumn = Column.Choice<SensitivityDetail>("sensitivities");
    private static readonly Column CostOfCapitalColumn = Column.Percent("cost_of_capital_pct");
    private static readonly Column DiscountCurrencyColumn = Column.Currency("discount_currency");
    private static readonly Column FxSpotLagColumn = Column.Count("fx_spot_lag_days", 0, 5);

    /// <summary>The setting that makes overrides wait for a second person. It affects no figure.</summary>
    internal static readonly Column SecondApprovalColumn = Column.Flag("second_approval");

    private readonly Cells _cells = new(rows.Where(row => row.Value is not null).ToDictionary(row => row.Key, row => row.Value!));

    internal static IReadOnlyList<Column> Columns { get; } =
    [
        ReportingCurrencyColumn, StaleColumn, AccountsStaleColumn, MarketClose.Column, SourceRankingColumn, PathsColumn,
        PublicationLag.Days, SensitivitiesColumn, CostOfCapitalColumn, DiscountCurrencyColumn, FxSpotLagColumn,
        SecondApprovalColumn,
    ];

    public string? ReportingCurrency => _cells.Text(ReportingCurrencyColumn);

    /// <summary>The collateral under which a trade is discounted if its netting set states none, or null for its own.</summary>
    public string? DiscountCurrency => _cells.Text(DiscountCurrencyColumn);

    /// <summary>The business days until the delivery that FX rates are quoted for, or null for each pair's usual lag.</summary>
    public int? FxSpotLagDays => (int?)_cells.Number(FxSpotLagColumn);

    /// <summary>The age at which a quote makes the figures that use it stale.</summary>
    public int StaleAfterWeekdays => (int)(_cells.Number(StaleColumn) ?? DefaultStaleAfterWeekdays);

    /// <summary>The age at which a firm's accounts make the figures that use them stale.</summary>
    public int AccountsStaleAfterWeekdays => (int)(_cells.Number(AccountsStaleColumn) ?? DefaultAccountsStaleAfterWeekdays);

    /// <summary>
    /// The days until accounts are published. If it is null, <see cref="PublicationLag"/> infers it from their dates.
    /// </summary>
    public int? PublicationLagDays => (int?)_cells.Number(PublicationLag.Days);

    /// <summary>The time after which a close ignores the quotes of its date, or null if a close takes them all.</summary>
    public MarketClose? Close => field ??= _cells.Text(MarketClose.Column) is { } text ? MarketClose.Parse(text) : null;

    /// <summary>The closing time on its own zone's clock, which is the clock of <see cref="Precedence.Time"/>.</summary>
    public TimeOnly ClosingTime => Close?.Time ?? Quote.EndOfDay;

    /// <summary>The preferred sources of quotes, best first.</summary>
    public IReadOnlyList<string> SourceRanking =>
        _cells.Text(SourceRankingColumn)?.Split('>', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];

    public int? SimulationPaths => (int?)_cells.Number(PathsColumn);

    public SensitivityDetail Sensitivities => _cells.Choice<SensitivityDetail>(SensitivitiesColumn) ?? SensitivityDetail.Full;

    /// <summary>The return a year that capital must earn above the discount curve, or null if KVA is not wanted.</summary>
    public double? CostOfCapital => _cells.Fraction(CostOfCapitalColumn);

    /// <summary>The settings that the book states, as a JSON object.</summary>
    public string ToJson() => _cells.ToJson();
}
