namespace RiskPipeline.Shared.Store.Migrations;

/// <summary>
/// The hand-written part of the migration Format2: the views that it adds and changes, and the triggers that keep the audit log
/// from being changed. Like any migration this never changes once released.
/// </summary>
internal sealed class Format2Views(bool isPostgres)
{
    private const string IsNewestNotVoid =
        "c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void')";

    private static readonly string[] LogTables = ["actions", "sources"];
    private static readonly string[] Costs = ["fca", "fba", "fva", "colva", "mva", "kva", "xva"];

    private readonly InitialViews _initial = new(isPostgres) { IsNewest = IsNewestNotVoid };

    public string Up => Replace(Changed) + Create(Added) + Triggers + (isPostgres ? InitialViews.Reader : "");

    private string Schema => isPostgres ? "reporting." : "";

    private string Real => isPostgres ? "double precision" : "real";

    private string Triggers => isPostgres
        ? """
          create function refuse_change() returns trigger language plpgsql as
          $$ begin raise exception 'the audit log is only appended'; end $$;

          """ + string.Concat(LogTables.Select(table =>
            $"create trigger {table}_fixed before update or delete or truncate on {table} execute function refuse_change();\n"))
        : string.Concat(
            from table in LogTables
            from change in new[] { "update", "delete" }
            select $"create trigger {table}_no_{change} before {change} on {table}\n"
                + "begin select raise(abort, 'the audit log is only appended'); end;\n");

    // The new columns come last, so that no other column moves.
    private (string Name, string Query)[] Changed =>
    [
        .. InitialViews.OfQuotes(", s.floating"),
        .. from view in _initial.OfAdjustments(["dva_unilateral", .. Costs, "ead"], ofBooks: [.. Costs, "fva_netted"])
               .Concat(_initial.Views.Where(view => view.Name is "results" or "all_results" or "trades"))
           select (view.Name, view.Query.Replace("\nfrom closes c", ", c.state\nfrom closes c")),
        ("snapshots", $"""
            select c.date, c.version, coalesce({IsNewestNotVoid}, false) as newest, c.sequence, c.started_at, c.sealed_at,
                c.build, c.reason, c.outdated is not null as outdated, c.outdated as outdated_reason, c.state,
                d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
            from closes c left join actions d on d.id = c.decision_id where c.version is not null
            """),
        ("pipeline", Initial("pipeline").Replace("where version is null", "where version is null and state <> 'void'")),
        ("live_results", $"""
            select date, version, scope, id, measure, risk_factor, bucket, model, official, value, std_error, currency,
                case when lags and status = 'ok' then 'stale' else status end as status,
                case when lags and status = 'ok' then 'does not yet reflect inputs that came over a minute ago' else reason end
                    as reason, sequence
            from ({Initial("live_results").Replace(", o.sequence", $", o.sequence, {Lags} as lags")}) live
            """),
    ];

    private string Lags => $"""
        exists (select 1 from units u where u.run = 0 and u.unit in (o.unit, 'plan/') and u.due_since <= (
            select sequence from sources
            where received_at < {(isPostgres ? "now() - interval '1 minute'" : "datetime('now', '-1 minute')")}
            order by id desc limit 1))
        """;

    private (string Name, string Query)[] Added =>
    [
        ("audit_log", """
            select at as acted_at, actor, credential, action, date, version, subject, detail, reason, sequence, id as entry
            from actions
            union all
            select received_at, actor, credential, 'import', nullif(earliest, '1900-01-01'), null, name, null, null,
                sequence, null from sources
            """),
        ("overrides", $"""
            select {Date("date")}, coalesce({Cell("kind")}, 'pv') as kind, coalesce({Cell("name")}, {Cell("trade")}) as name,
                {Text("tenor")}, {Text("currency")}, {Text("tier")}, {Text("doc_clause")}, {Number("coupon_bp")},
                {Number("attach_pct")}, {Number("detach_pct")}, {Number("strike")}, {Text("floating")},
                cast(coalesce({Cell("value")}, {Cell("pv")}) as {Real}) as value, {Date("expires")},
                {Cell("status")} is not null as withdrawn, {Text("reason")}, {Text("author")}, {Text("approved_by")},
                b.sequence, o.received_at
            from book_rows b join sources o on o.id = b.source_id where b.table_name in ('quote overrides', 'price overrides')
            """),
        ("approvals", """
            select r.id as request, a.at as requested_at, a.actor as requested_by, a.date, a.subject, a.detail, a.reason,
                case d.action when 'approve' then 'approved' when 'reject' then 'rejected' else 'waiting' end as state,
                d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
            from approval_requests r join actions a on a.id = r.id left join actions d on d.id = r.decision_id
            """),
        ("pending_corrections", """
            select c.date, c.version, p.scope, p.id, p.measure, p.signed, p.corrected, p.effect, p.currency, p.status, p.reason,
                p.sequence
            from pending_effects p join closes c on c.id = p.run where c.state = 'signed' and c.outdated is not null
            """),
        ("price_differences", """
            select a.date, a.version, l.level, l.id, l.quote, l.measure, l.desk, l.independent, l.difference, l.tolerance,
                l.result, l.reserve, l.currency, l.status, l.reason, a.id as verification, a.subject as origin,
                a.actor as verified_by, a.at as verified_at,
                a.id = (select max(n.id) from actions n where n.date = a.date and n.action = a.action) as newest
            from verification_lines l join actions a on a.id = l.action_id
            """),
        ("trade_events", $"""
            select {Date("date")}, {Text("trade")}, {Text("event")}, {Number("notional")}, {Number("fee")}, {Date("fee_date")},
                {Text("new_trade")}, {Text("new_netting_set")}, {Cell("status")} is not null as withdrawn, {Text("reason")},
                o.actor, b.sequence, o.received_at
            from book_rows b join sources o on o.id = b.source_id where b.table_name = 'trade events'
            """),
        ("margin_calls", $"""
            select c.date, c.version, s.id, {Json("s.terms")} ->> 'counterparty' as counterparty,
                {Figure("margin_call", "currency")} as currency, {Amount("pv")}, {Amount("collateral_required")},
                {Amount("collateral_balance")}, {Amount("margin_call")}, {Figure("margin_call", "status")} as status, c.state
            from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'
            where {IsNewestNotVoid} and {Json("s.figures")} -> 'margin_call' is not null
            """),
    ];

    private string Initial(string name) => Array.Find(_initial.Views, view => view.Name == name).Query;

    private string Json(string column) => isPostgres ? $"{column}::jsonb" : column;

    private string Cell(string column) => $"({Json("b.cells")} ->> '{column}')";

    private string Text(string column) => $"{Cell(column)} as {column}";

    private string Number(string column) => $"cast({Cell(column)} as {Real}) as {column}";

    private string Date(string column) => isPostgres ? $"cast({Cell(column)} as date) as {column}" : Text(column);

    private string Figure(string measure, string field) => $"{Json("s.figures")} -> '{measure}' ->> '{field}'";

    private string Amount(string measure) => $"cast({Figure(measure, "value")} as {Real}) as {measure}";

    // PostgreSQL keeps a view's grants, and the views built on it, only if it is replaced in place.
    private string Replace((string Name, string Query)[] views) =>
        isPostgres ? Create(views, "or replace ") : Drop(views) + Create(views);

    private string Create((string Name, string Query)[] views, string mode = "") =>
        string.Concat(views.Select(view => $"create {mode}view {Schema}{view.Name} as\n{view.Query};\n"));

    private string Drop((string Name, string Query)[] views) =>
        string.Concat(views.Select(view => $"drop view {Schema}{view.Name};\n"));
}
