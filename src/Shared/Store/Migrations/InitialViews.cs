namespace RiskPipeline.Shared.Store.Migrations;

/// <summary>
/// The views of docs/views.md as the first migration makes them, written once for both databases. Like any migration this
/// never changes once released.
/// </summary>
internal sealed class InitialViews(bool isPostgres)
{
    private static readonly string[] FigureColumns =
    [
        "scope", "id", "measure", "risk_factor", "bucket", "model", "official", "value", "std_error", "currency", "status",
        "reason",
    ];

    // A role belongs to the whole server, so it is named for the database: one book's reader must not read another's.
    public const string Reader = """
        do $$ declare reader text := current_database() || '_reader';
        begin
            begin
                execute format('create role %I nologin', reader);
            exception when duplicate_object or unique_violation or insufficient_privilege then null;
            end;
            if exists (select 1 from pg_roles where rolname = reader) then
                execute format('grant usage on schema reporting to %I', reader);
                execute format('grant select on all tables in schema reporting to %I', reader);
            end if;
        end $$;
        """;

    /// <summary>The test that the close c is its date's newest version, which a later migration narrows.</summary>
    public string IsNewest { get; init; } = "c.version = (select max(n.version) from closes n where n.date = c.date)";

    public string Up => isPostgres ? $"create schema if not exists reporting;\n{Create("reporting.")}\n{Reader}" : Create("");

    public string Down => isPostgres
        ? "drop schema reporting cascade;"
        : string.Join('\n', Views.Select(view => $"drop view {view.Name};"));

    public (string Name, string Query)[] Views =>
    [
        ("results", Figures("c.date, c.version", "closes c join outcomes o on o.run = c.id", $"{IsNewest} and {Official}")),
        ("all_results", Figures("c.date, c.version", "closes c join outcomes o on o.run = c.id", "c.version is not null")),
        ("live_results", Figures(
            "o.date, cast(null as integer) as version", "outcomes o", $"o.run = 0 and {Official}", ", o.sequence")),
        ("trades", Wide(
            "trade",
            [
                .. new[] { "type", "name", "side", "book", "netting_set" }.Select(Term),
                $"cast({Json}.terms ->> 'notional' as {Real}) as notional",
                isPostgres ? $"cast({Json}.terms ->> 'maturity' as date) as maturity" : Term("maturity"),
            ],
            [
                "pv", "clean_pv", "accrued", "cash_flow", "cs01", "ir01", "jump_to_default", "par_spread_bp", "clean_price_pct",
                "expected_loss_pct", "conversion_probability_pct",
            ])),
        .. OfAdjustments(ofSets: [], ofBooks: []),
        ("snapshots", $"""
            select c.date, c.version, {IsNewest} as newest, c.sequence, c.started_at, c.sealed_at, c.build, c.reason,
                c.outdated is not null as outdated, c.outdated as outdated_reason
            from closes c where c.version is not null
            """),
        ("intraday", "select sampled_at, date, scope, id, measure, value, currency, status from history"),
        .. OfQuotes(lastColumns: ""),
        ("quote_rejects", """
            select o.received_at, r.date, r.time, r.quote_key, r.value, r.source, r.reason, r.sequence, o.name as origin, r.line
            from rejected_quotes r join sources o on o.id = r.source_id
            """),
        ("fitted_parameters", $"""
            select o.date, c.version, substr(o.unit, 1, {Slash} - 1) as step, substr(o.unit, {Slash} + 1) as subject,
                o.fit_format as format, {(isPostgres ? "o.fit::jsonb" : "o.fit")} as parameters, o.sequence
            from outcomes o left join closes c on c.id = o.run
            where o.fit is not null and (o.run = 0 or c.version is not null)
            """),
        ("pipeline", """
            select coalesce(h.pinned_date, h.quote_date) as business_date, h.sequence as accepted_sequence, h.quotes_stored,
                (select count(*) from units where run = 0 and due_since is not null) as due_units,
                (select min(received_at) from sources
                    where sequence = (select min(due_since) from units where run = 0)) as oldest_due_at,
                (select max(received_at) from sources where sequence = h.sequence) as last_input_at,
                (select count(*) from closes where version is null) as closes_under_way
            from head h
            """),
    ];

    private string Real => isPostgres ? "double precision" : "real";

    private string Json => isPostgres ? "parsed" : "s";

    private string Slash => isPostgres ? "strpos(o.unit, '/')" : "instr(o.unit, '/')";

    private string Official => isPostgres ? "f.official" : "f.value ->> 'official'";

    /// <summary>The two views of quotes, with any columns that a later migration appends.</summary>
    public static (string Name, string Query)[] OfQuotes(string lastColumns) =>
    [
        ("all_quotes", Quotes($", exists ({Withdrawal("q")}) as withdrawn{lastColumns}", "q.series_id = s.id")),
        ("latest_quotes", Quotes(lastColumns, $"""
            q.arrival = (
                select c.arrival from quotes c where c.series_id = s.id and not exists ({Withdrawal("c")})
                order by c.date desc, c.time desc, c.arrival desc limit 1)
            """)),
    ];

    /// <summary>The views of netting sets and of books, with any measures that a later migration appends.</summary>
    public (string Name, string Query)[] OfAdjustments(string[] ofSets, string[] ofBooks) =>
    [
        ("netting_sets", Wide(
            "netting_set",
            [Term("counterparty"), Term("collateral")],
            [
                "pv", "cva", "dva", "bccva", "risky_pv", "cva_unilateral", "cva_model_low", "cva_model_high", "cva_cs01",
                "dva_cs01",
            ],
            ofSets)),
        ("books", Wide(
            "book", [], ["pv", "clean_pv", "accrued", "cash_flow", "cs01", "cva", "dva", "bccva", "risky_pv"], ofBooks)),
    ];

    private string Value(string measure) => $"cast({Json}.figures -> '{measure}' ->> 'value' as {Real}) as {measure}";

    private string Term(string column) => $"{Json}.terms ->> '{column}' as {column}";

    private static string Withdrawal(string quote) =>
        $"select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = {quote}.date and w.arrival > {quote}.arrival";

    private static string Quotes(string more, string join) => $"""
        select q.date, case when s.timed then q.time end as time, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause,
            s.coupon_bp, s.attach_pct, s.detach_pct, s.strike, q.value, q.bid, q.ask, s.source, q.settlement_date, q.sequence,
            o.received_at, o.name as origin, q.line{more}
        from series s join quotes q on {join} join sources o on o.id = q.source_id
        """;

    private string Create(string schema) =>
        string.Join('\n', Views.Select(view => $"create view {schema}{view.Name} as\n{view.Query};"));

    private string Figures(string first, string tables, string condition, string last = "")
    {
        string Type(string column) => column switch { "value" or "std_error" => Real, "official" => "boolean", _ => "text" };
        var columns = FigureColumns.Select(column =>
            isPostgres ? $"f.{column}"
            : Type(column) == Real ? $"cast(f.value ->> '{column}' as real) as {column}"
            : $"f.value ->> '{column}' as {column}");
        var typed = string.Join(", ", FigureColumns.Select(each => $"{each} {Type(each)}"));
        var rows = isPostgres ? $"json_to_recordset(o.figures::json) as f({typed})" : "json_each(o.figures) f";
        return $"select {first}, {string.Join(", ", columns)}{last}\nfrom {tables} cross join {rows}\nwhere {condition}";
    }

    // On PostgreSQL "offset 0" has each row's JSON parsed once, rather than once for each column.
    private string Wide(string scope, string[] terms, string[] measures, params string[] appended) => $"""
        select c.date, c.version, s.id, {string.Concat(terms.Select(term => term + ", "))}
            {Json}.figures -> 'pv' ->> 'currency' as currency,
            {string.Concat(measures.Select(each => $"{Value(each)}, "))}
            s.status, s.reason{string.Concat(appended.Select(each => $", {Value(each)}"))}
        from closes c join summaries s on s.run = c.id and s.scope = '{scope}'
        {(isPostgres ? "cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed" : "")}
        where {IsNewest}
        """;
}
