using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Ingestion.Tables;

/// <summary>The columns of the quotes table, and how a row becomes a quote.</summary>
internal static class QuoteTable
{
    private const string Withdrawn = "withdrawn";
    private const string Confirmed = "confirmed";

    public static readonly Column Date = Column.Date("date");
    public static readonly Column Kind = QuoteKeyColumns.Kind;
    public static readonly Column Name = QuoteKeyColumns.Name;
    public static readonly Column TenorColumn = QuoteKeyColumns.TenorColumn;
    public static readonly Column Value = Column.NumberOf(Kind, "value");
    public static readonly Column Time = Column.Time("time");
    public static readonly Column Bid = Column.NumberOf(Kind, "bid");
    public static readonly Column Ask = Column.NumberOf(Kind, "ask");
    public static readonly Column Currency = QuoteKeyColumns.Currency;
    public static readonly Column Tier = QuoteKeyColumns.Tier;
    public static readonly Column DocClause = QuoteKeyColumns.DocClause;
    public static readonly Column Coupon = QuoteKeyColumns.Coupon;

    private static readonly Column Attach = QuoteKeyColumns.Attach;
    private static readonly Column Detach = QuoteKeyColumns.Detach;
    private static readonly Column Strike = QuoteKeyColumns.Strike with { UnitFrom = UnitOfStrike };
    private static readonly Column Floating = RateName.QuoteColumn;
    private static readonly Column Source = Column.Text("source");
    private static readonly Column SettlementDate = Column.Date("settlement_date");
    private static readonly Column Status = Column.Choice("status", Withdrawn, Confirmed);
    private static readonly Column Reason = AuditEntry.ReasonColumn;
    private static readonly Column Expires = OverrideRow.ExpiresColumn;

    private static readonly (QuoteNeeds Need, Column Column)[] Needs =
    [
        (QuoteNeeds.Tenor, TenorColumn), (QuoteNeeds.Coupon, Coupon), (QuoteNeeds.Strikes, Attach), (QuoteNeeds.Strikes, Detach),
        (QuoteNeeds.Strike, Strike),
    ];

    public static Column[] Prices { get; } = [Value, Bid, Ask];

    public static Layout Layout { get; } = new(
        "quotes",
        [Date, Kind, Name],
        [
            TenorColumn, Value, Time, Currency, Tier, DocClause, Coupon, Attach, Detach, Strike, Floating, Bid, Ask, Source,
            SettlementDate, Status, Reason, Expires,
        ]);

    public static Submission Read(Table table)
    {
        var keys = new HashSet<QuoteKey>();
        var overrides = new List<Numbered<BookRow>>();
        IEnumerable<Numbered<Quote>> Quotes()
        {
            var rows = table.Read(Layout, cells => ReadQuoteOrOverride(cells, keys), columns => new RepeatedQuoteRows(columns));
            foreach (var (line, row) in rows)
            {
                InputLimit.QuoteKeys.Check(keys.Count, table.Context.Source);
                if (row is Quote quote)
                {
                    yield return new(line, quote);
                }
                else
                {
                    overrides.Add(new(line, (BookRow)row));
                }
            }
        }

        return Submission.Of(Layout.Name, Quotes().ReadAhead(), table.Context) with { Rows = overrides };
    }

    /// <summary>Returns the row that reads back as this quote.</summary>
    public static Dictionary<string, string> Write(Quote quote)
    {
        var key = quote.Key;
        (Column Column, object? Value)[] cells =
        [
            (Date, quote.Date), (Kind, key.Kind), (Name, key.Name), (TenorColumn, key.Tenor), (Time, quote.UtcTime),
            (Value, key.Kind == QuoteKind.Default || !quote.IsObservation ? null : quote.Value), (Currency, key.Currency),
            (Tier, key.Tier), (DocClause, key.DocClause), (Coupon, key.CouponBp), (Attach, key.AttachPct),
            (Detach, key.DetachPct), (Strike, key.Strike), (Bid, quote.Bid), (Ask, quote.Ask), (Source, quote.Source),
            (Floating, key.Floating), (SettlementDate, quote.SettlementDate), (Reason, quote.Reason),
            (Status, quote.IsWithdrawal ? Withdrawn : quote.IsConfirmed ? Confirmed : null),
        ];
        return cells.Where(cell => cell.Value is not null).ToDictionary(cell => cell.Column.Name, cell => cell.Value switch
        {
            double number => CellText.Text(number),
            DateOnly date => date.ToIso(),
            TimeSpan time => CellText.Text(time),
            var other => $"{other}",
        });
    }

    /// <param name="keys">The keys of the earlier rows. Each is checked once, and shared by its quotes.</param>
    public static Quote Read(Cells cells, HashSet<QuoteKey> keys)
    {
        var key = QuoteKeyColumns.KeyOf(cells);
        var date = cells.RequiredDate(Date);
        if (keys.TryGetValue(key, out var shared))
        {
            key = shared;
        }
        else
        {
            Check(key, cells);
            keys.Add(key);
        }

        var bid = cells.Number(Bid);
        var ask = cells.Number(Ask);
        var isWithdrawal = cells.Text(Status) == Withdrawn;
        var isConfirmed = cells.Text(Status) == Confirmed;
        var isConfirmation = isConfirmed && key.Kind != QuoteKind.Default && !Prices.Any(cells.Has);
        CellException.ThrowIf(key.Kind == QuoteKind.Default && cells.Has(Value), Value, "must be blank for a default");
        CellException.ThrowIf(cells.Date(SettlementDate) < date, SettlementDate, "is before the quote's date");
        var hasValue = key.Kind != QuoteKind.Default && !isWithdrawal && !isConfirmation;
        if (hasValue && key.Currency is { } code && MinorCurrency.Of(code) is { } minor)
        {
            throw new CellException(Currency, $"is {code}, a fraction of {minor.Currency}; give the value in whole units");
        }

        var mid = (bid + ask) / 2;
        var value = hasValue ? cells.Number(Value) ?? mid ?? cells.RequiredNumber(Value) : 0;
        return new(key, date, value)
        {
            UtcTime = cells.UtcTime(Time),
            Bid = bid,
            Ask = ask,
            Source = cells.Text(Source),
            SettlementDate = cells.Date(SettlementDate),
            IsWithdrawal = isWithdrawal,
            IsConfirmed = isConfirmed,
            IsConfirmation = isConfirmation,
            Reason = cells.Text(Reason),
        };
    }

    private static object ReadQuoteOrOverride(Cells cells, HashSet<QuoteKey> keys)
    {
        var quote = Read(cells, keys);
        if (!Names.Match(quote.Source, QuoteOverride.Source))
        {
            CellException.ThrowIf(cells.Has(Expires), Expires, "applies only to a quote whose source is override");
            CellException.ThrowIf(
                cells.Has(Reason) && !cells.Has(Status), Reason, "applies only to an override, or to a quote with a status");
            return quote;
        }

        CellException.ThrowIf(quote.Kind == QuoteKind.Default, Kind, "is default, which has no value to override");
        CellException.ThrowIf(cells.Has(Time), Time, "does not apply to an override, which holds for the whole day");
        CellException.ThrowIf(quote.IsConfirmed, Status, "does not apply to an override, which is never flagged");
        CellException.ThrowIf(quote.Bid > quote.Ask, Bid, "is above the ask");
        if (quote.IsObservation && quote.Kind.RangeError(quote.Value) is { } error)
        {
            throw new CellException(Value, $"is {CellText.Text(quote.Value)}, but {error}");
        }

        return new QuoteOverride(quote.IsWithdrawal ? cells : cells.With(Value.Name, CellText.Text(quote.Value)));
    }

    private static bool IsRateOption(QuoteKind kind) => kind.Family == QuoteFamily.Caps || kind.Family == QuoteFamily.Swaptions;

    private static NumberUnit UnitOfStrike(Cells row) => (row.Text(Kind) is { } name ? QuoteKind.Named(name) : null) switch
    {
        { } kind when kind == QuoteKind.CdsVolatility => NumberUnit.BasisPoints,
        { } kind when IsRateOption(kind) => NumberUnit.Percent,
        _ => NumberUnit.None,
    };

    private static void Check(QuoteKey key, Cells cells)
    {
        var kind = key.Kind;
        var name = key.Name;
        foreach (var (need, column) in Needs)
        {
            if (kind.Needs.HasFlag(need) && !cells.Has(column))
            {
                throw new CellException(column, $"is blank or missing; {kind} needs {column.Expected}");
            }
        }

        CellException.ThrowIf(cells.Number(Detach) <= cells.Number(Attach), Detach, "is not above attach_pct");
        CellException.ThrowIf(key.Strike <= 0 && !IsRateOption(kind), Strike, "must be above 0");
        CellException.ThrowIf(kind.Family.IsOfCurrency && Currency.Canonical(name) is null, Name, $"must be {Currency.Expected}");
        CellException.ThrowIf(kind.Family.IsOfPair && CurrencyPair.Parse(name) is null, Name, $"must be {CurrencyPair.Expected}");
        CellException.ThrowIf(
            kind.Family == QuoteFamily.Swaptions && RateOptionQuotes.SwapOf(name) is null,
            Name,
            "must be a currency and the length of the swap, such as USD-10Y");
        CellException.ThrowIf(
            kind == QuoteKind.CrossCurrencyBasis && key.Currency is { } resetting
                && !CurrencyPair.Parse(name)!.Value.Has(resetting),
            Currency,
            $"must be the currency of {name} whose notional resets, or blank");
        CheckFloating(key);
    }

    private static void CheckFloating(QuoteKey key)
    {
        if (key.Floating is not { } floating)
        {
            return;
        }

        var kind = key.Kind;
        var months = RateName.Parse(floating, Names.Key(key.Name)).Months;
        CellException.ThrowIf(
            kind.Family != QuoteFamily.Rates && !kind.IsSpreadOverRate, Floating, $"does not apply to {kind}");
        CellException.ThrowIf(floating.Contains('/') && !kind.IsBasis, Floating, $"names two rates, but {kind} is on one");
        CellException.ThrowIf(kind == QuoteKind.OisRate && months > 0, Floating, $"is a term rate; quote a {QuoteKind.SwapRate}");
        CellException.ThrowIf(kind == QuoteKind.FraRate && months == 0, Floating, "must be a term rate, such as 3M");
        CellException.ThrowIf(
            kind == QuoteKind.FraRate && key.Tenor is { Date: null } end && end.Months < months,
            TenorColumn,
            "is shorter than the floating rate; a FRA's tenor is its end, so a 3x6 has the tenor 6M");
    }
}
