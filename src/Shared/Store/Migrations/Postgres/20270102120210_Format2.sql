DROP TABLE workers;

ALTER TABLE units DROP COLUMN claimed_by;

ALTER TABLE units ADD sends integer NOT NULL DEFAULT 0;

ALTER TABLE units ADD sent_at bigint NOT NULL DEFAULT 0;

ALTER TABLE sources ADD actor text;

ALTER TABLE sources ADD credential text;

ALTER TABLE series ADD floating text;

ALTER TABLE series ADD utc_day_shift integer NOT NULL DEFAULT 0;

ALTER TABLE closes ADD announced_decision_id bigint NOT NULL DEFAULT 0;

ALTER TABLE closes ADD decision_id bigint;

ALTER TABLE closes ADD state text NOT NULL DEFAULT 'open';

CREATE TABLE actions (
    id bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    actor text NOT NULL,
    credential text NOT NULL,
    action text NOT NULL,
    date date,
    version integer,
    subject text,
    detail text,
    reason text,
    sequence bigint NOT NULL,
    CONSTRAINT "PK_actions" PRIMARY KEY (id)
);

CREATE TABLE approval_requests (
    id bigint NOT NULL,
    table_name text NOT NULL,
    cells text NOT NULL,
    decision_id bigint,
    CONSTRAINT "PK_approval_requests" PRIMARY KEY (id)
);

CREATE TABLE confirmations (
    quote_key text NOT NULL,
    date date NOT NULL,
    value double precision NOT NULL,
    arrival bigint NOT NULL,
    sequence bigint NOT NULL,
    confirming_key text NOT NULL,
    confirming_date date NOT NULL,
    CONSTRAINT "PK_confirmations" PRIMARY KEY (quote_key, date, value, arrival)
);

CREATE TABLE flagged_quotes (
    arrival bigint NOT NULL,
    reason text NOT NULL,
    CONSTRAINT "PK_flagged_quotes" PRIMARY KEY (arrival)
);

CREATE TABLE pending_effects (
    run bigint NOT NULL,
    position integer NOT NULL,
    sequence bigint NOT NULL,
    scope text NOT NULL,
    id text NOT NULL,
    measure text NOT NULL,
    signed double precision,
    corrected double precision,
    effect double precision,
    currency text NOT NULL,
    status text NOT NULL,
    reason text,
    CONSTRAINT "PK_pending_effects" PRIMARY KEY (run, position)
);

CREATE TABLE verification_lines (
    action_id bigint NOT NULL,
    position integer NOT NULL,
    level text NOT NULL,
    id text NOT NULL,
    quote text,
    measure text NOT NULL,
    desk double precision,
    independent double precision,
    difference double precision,
    tolerance double precision,
    result text NOT NULL,
    reserve double precision,
    currency text NOT NULL,
    status text NOT NULL,
    reason text,
    CONSTRAINT "PK_verification_lines" PRIMARY KEY (action_id, position)
);

CREATE TABLE write_tests (
    id integer NOT NULL,
    count bigint NOT NULL,
    CONSTRAINT "PK_write_tests" PRIMARY KEY (id)
);

INSERT INTO write_tests (id, count)
VALUES (1, 0);

CREATE INDEX "IX_units_run_stage" ON units (run, stage) WHERE due_since is not null;

CREATE INDEX "IX_sources_name_id" ON sources (name, id);

CREATE INDEX "IX_actions_date" ON actions (date);

create or replace view reporting.all_quotes as
select q.date, case when s.timed then q.time end as time, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause,
    s.coupon_bp, s.attach_pct, s.detach_pct, s.strike, q.value, q.bid, q.ask, s.source, q.settlement_date, q.sequence,
    o.received_at, o.name as origin, q.line, exists (select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = q.date and w.arrival > q.arrival) as withdrawn, s.floating
from series s join quotes q on q.series_id = s.id join sources o on o.id = q.source_id;
create or replace view reporting.latest_quotes as
select q.date, case when s.timed then q.time end as time, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause,
    s.coupon_bp, s.attach_pct, s.detach_pct, s.strike, q.value, q.bid, q.ask, s.source, q.settlement_date, q.sequence,
    o.received_at, o.name as origin, q.line, s.floating
from series s join quotes q on q.arrival = (
    select c.arrival from quotes c where c.series_id = s.id and not exists (select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = c.date and w.arrival > c.arrival)
    order by c.date desc, c.time desc, c.arrival desc limit 1) join sources o on o.id = q.source_id;
create or replace view reporting.netting_sets as
select c.date, c.version, s.id, parsed.terms ->> 'counterparty' as counterparty, parsed.terms ->> 'collateral' as collateral, 
    parsed.figures -> 'pv' ->> 'currency' as currency,
    cast(parsed.figures -> 'pv' ->> 'value' as double precision) as pv, cast(parsed.figures -> 'cva' ->> 'value' as double precision) as cva, cast(parsed.figures -> 'dva' ->> 'value' as double precision) as dva, cast(parsed.figures -> 'bccva' ->> 'value' as double precision) as bccva, cast(parsed.figures -> 'risky_pv' ->> 'value' as double precision) as risky_pv, cast(parsed.figures -> 'cva_unilateral' ->> 'value' as double precision) as cva_unilateral, cast(parsed.figures -> 'cva_model_low' ->> 'value' as double precision) as cva_model_low, cast(parsed.figures -> 'cva_model_high' ->> 'value' as double precision) as cva_model_high, cast(parsed.figures -> 'cva_cs01' ->> 'value' as double precision) as cva_cs01, cast(parsed.figures -> 'dva_cs01' ->> 'value' as double precision) as dva_cs01, 
    s.status, s.reason, cast(parsed.figures -> 'dva_unilateral' ->> 'value' as double precision) as dva_unilateral, cast(parsed.figures -> 'fca' ->> 'value' as double precision) as fca, cast(parsed.figures -> 'fba' ->> 'value' as double precision) as fba, cast(parsed.figures -> 'fva' ->> 'value' as double precision) as fva, cast(parsed.figures -> 'colva' ->> 'value' as double precision) as colva, cast(parsed.figures -> 'mva' ->> 'value' as double precision) as mva, cast(parsed.figures -> 'kva' ->> 'value' as double precision) as kva, cast(parsed.figures -> 'xva' ->> 'value' as double precision) as xva, cast(parsed.figures -> 'ead' ->> 'value' as double precision) as ead, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'
cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create or replace view reporting.books as
select c.date, c.version, s.id, 
    parsed.figures -> 'pv' ->> 'currency' as currency,
    cast(parsed.figures -> 'pv' ->> 'value' as double precision) as pv, cast(parsed.figures -> 'clean_pv' ->> 'value' as double precision) as clean_pv, cast(parsed.figures -> 'accrued' ->> 'value' as double precision) as accrued, cast(parsed.figures -> 'cash_flow' ->> 'value' as double precision) as cash_flow, cast(parsed.figures -> 'cs01' ->> 'value' as double precision) as cs01, cast(parsed.figures -> 'cva' ->> 'value' as double precision) as cva, cast(parsed.figures -> 'dva' ->> 'value' as double precision) as dva, cast(parsed.figures -> 'bccva' ->> 'value' as double precision) as bccva, cast(parsed.figures -> 'risky_pv' ->> 'value' as double precision) as risky_pv, 
    s.status, s.reason, cast(parsed.figures -> 'fca' ->> 'value' as double precision) as fca, cast(parsed.figures -> 'fba' ->> 'value' as double precision) as fba, cast(parsed.figures -> 'fva' ->> 'value' as double precision) as fva, cast(parsed.figures -> 'colva' ->> 'value' as double precision) as colva, cast(parsed.figures -> 'mva' ->> 'value' as double precision) as mva, cast(parsed.figures -> 'kva' ->> 'value' as double precision) as kva, cast(parsed.figures -> 'xva' ->> 'value' as double precision) as xva, cast(parsed.figures -> 'fva_netted' ->> 'value' as double precision) as fva_netted, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'book'
cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create or replace view reporting.results as
select c.date, c.version, f.scope, f.id, f.measure, f.risk_factor, f.bucket, f.model, f.official, f.value, f.std_error, f.currency, f.status, f.reason, c.state
from closes c join outcomes o on o.run = c.id cross join json_to_recordset(o.figures::json) as f(scope text, id text, measure text, risk_factor text, bucket text, model text, official boolean, value double precision, std_error double precision, currency text, status text, reason text)
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void') and f.official;
create or replace view reporting.all_results as
select c.date, c.version, f.scope, f.id, f.measure, f.risk_factor, f.bucket, f.model, f.official, f.value, f.std_error, f.currency, f.status, f.reason, c.state
from closes c join outcomes o on o.run = c.id cross join json_to_recordset(o.figures::json) as f(scope text, id text, measure text, risk_factor text, bucket text, model text, official boolean, value double precision, std_error double precision, currency text, status text, reason text)
where c.version is not null;
create or replace view reporting.trades as
select c.date, c.version, s.id, parsed.terms ->> 'type' as type, parsed.terms ->> 'name' as name, parsed.terms ->> 'side' as side, parsed.terms ->> 'book' as book, parsed.terms ->> 'netting_set' as netting_set, cast(parsed.terms ->> 'notional' as double precision) as notional, cast(parsed.terms ->> 'maturity' as date) as maturity, 
    parsed.figures -> 'pv' ->> 'currency' as currency,
    cast(parsed.figures -> 'pv' ->> 'value' as double precision) as pv, cast(parsed.figures -> 'clean_pv' ->> 'value' as double precision) as clean_pv, cast(parsed.figures -> 'accrued' ->> 'value' as double precision) as accrued, cast(parsed.figures -> 'cash_flow' ->> 'value' as double precision) as cash_flow, cast(parsed.figures -> 'cs01' ->> 'value' as double precision) as cs01, cast(parsed.figures -> 'ir01' ->> 'value' as double precision) as ir01, cast(parsed.figures -> 'jump_to_default' ->> 'value' as double precision) as jump_to_default, cast(parsed.figures -> 'par_spread_bp' ->> 'value' as double precision) as par_spread_bp, cast(parsed.figures -> 'clean_price_pct' ->> 'value' as double precision) as clean_price_pct, cast(parsed.figures -> 'expected_loss_pct' ->> 'value' as double precision) as expected_loss_pct, cast(parsed.figures -> 'conversion_probability_pct' ->> 'value' as double precision) as conversion_probability_pct, 
    s.status, s.reason, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'trade'
cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create or replace view reporting.snapshots as
select c.date, c.version, coalesce(c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void'), false) as newest, c.sequence, c.started_at, c.sealed_at,
    c.build, c.reason, c.outdated is not null as outdated, c.outdated as outdated_reason, c.state,
    d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
from closes c left join actions d on d.id = c.decision_id where c.version is not null;
create or replace view reporting.pipeline as
select coalesce(h.pinned_date, h.quote_date) as business_date, h.sequence as accepted_sequence, h.quotes_stored,
    (select count(*) from units where run = 0 and due_since is not null) as due_units,
    (select min(received_at) from sources
        where sequence = (select min(due_since) from units where run = 0)) as oldest_due_at,
    (select max(received_at) from sources where sequence = h.sequence) as last_input_at,
    (select count(*) from closes where version is null and state <> 'void') as closes_under_way
from head h;
create or replace view reporting.live_results as
select date, version, scope, id, measure, risk_factor, bucket, model, official, value, std_error, currency,
    case when lags and status = 'ok' then 'stale' else status end as status,
    case when lags and status = 'ok' then 'does not yet reflect inputs that came over a minute ago' else reason end
        as reason, sequence
from (select o.date, cast(null as integer) as version, f.scope, f.id, f.measure, f.risk_factor, f.bucket, f.model, f.official, f.value, f.std_error, f.currency, f.status, f.reason, o.sequence, exists (select 1 from units u where u.run = 0 and u.unit in (o.unit, 'plan/') and u.due_since <= (
    select sequence from sources
    where received_at < now() - interval '1 minute'
    order by id desc limit 1)) as lags
from outcomes o cross join json_to_recordset(o.figures::json) as f(scope text, id text, measure text, risk_factor text, bucket text, model text, official boolean, value double precision, std_error double precision, currency text, status text, reason text)
where o.run = 0 and f.official) live;
create view reporting.audit_log as
select at as acted_at, actor, credential, action, date, version, subject, detail, reason, sequence, id as entry
from actions
union all
select received_at, actor, credential, 'import', nullif(earliest, '1900-01-01'), null, name, null, null,
    sequence, null from sources;
create view reporting.overrides as
select cast((b.cells::jsonb ->> 'date') as date) as date, coalesce((b.cells::jsonb ->> 'kind'), 'pv') as kind, coalesce((b.cells::jsonb ->> 'name'), (b.cells::jsonb ->> 'trade')) as name,
    (b.cells::jsonb ->> 'tenor') as tenor, (b.cells::jsonb ->> 'currency') as currency, (b.cells::jsonb ->> 'tier') as tier, (b.cells::jsonb ->> 'doc_clause') as doc_clause, cast((b.cells::jsonb ->> 'coupon_bp') as double precision) as coupon_bp,
    cast((b.cells::jsonb ->> 'attach_pct') as double precision) as attach_pct, cast((b.cells::jsonb ->> 'detach_pct') as double precision) as detach_pct, cast((b.cells::jsonb ->> 'strike') as double precision) as strike, (b.cells::jsonb ->> 'floating') as floating,
    cast(coalesce((b.cells::jsonb ->> 'value'), (b.cells::jsonb ->> 'pv')) as double precision) as value, cast((b.cells::jsonb ->> 'expires') as date) as expires,
    (b.cells::jsonb ->> 'status') is not null as withdrawn, (b.cells::jsonb ->> 'reason') as reason, (b.cells::jsonb ->> 'author') as author, (b.cells::jsonb ->> 'approved_by') as approved_by,
    b.sequence, o.received_at
from book_rows b join sources o on o.id = b.source_id where b.table_name in ('quote overrides', 'price overrides');
create view reporting.approvals as
select r.id as request, a.at as requested_at, a.actor as requested_by, a.date, a.subject, a.detail, a.reason,
    case d.action when 'approve' then 'approved' when 'reject' then 'rejected' else 'waiting' end as state,
    d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
from approval_requests r join actions a on a.id = r.id left join actions d on d.id = r.decision_id;
create view reporting.pending_corrections as
select c.date, c.version, p.scope, p.id, p.measure, p.signed, p.corrected, p.effect, p.currency, p.status, p.reason,
    p.sequence
from pending_effects p join closes c on c.id = p.run where c.state = 'signed' and c.outdated is not null;
create view reporting.price_differences as
select a.date, a.version, l.level, l.id, l.quote, l.measure, l.desk, l.independent, l.difference, l.tolerance,
    l.result, l.reserve, l.currency, l.status, l.reason, a.id as verification, a.subject as origin,
    a.actor as verified_by, a.at as verified_at,
    a.id = (select max(n.id) from actions n where n.date = a.date and n.action = a.action) as newest
from verification_lines l join actions a on a.id = l.action_id;
create view reporting.trade_events as
select cast((b.cells::jsonb ->> 'date') as date) as date, (b.cells::jsonb ->> 'trade') as trade, (b.cells::jsonb ->> 'event') as event, cast((b.cells::jsonb ->> 'notional') as double precision) as notional, cast((b.cells::jsonb ->> 'fee') as double precision) as fee, cast((b.cells::jsonb ->> 'fee_date') as date) as fee_date,
    (b.cells::jsonb ->> 'new_trade') as new_trade, (b.cells::jsonb ->> 'new_netting_set') as new_netting_set, (b.cells::jsonb ->> 'status') is not null as withdrawn, (b.cells::jsonb ->> 'reason') as reason,
    o.actor, b.sequence, o.received_at
from book_rows b join sources o on o.id = b.source_id where b.table_name = 'trade events';
create view reporting.margin_calls as
select c.date, c.version, s.id, s.terms::jsonb ->> 'counterparty' as counterparty,
    s.figures::jsonb -> 'margin_call' ->> 'currency' as currency, cast(s.figures::jsonb -> 'pv' ->> 'value' as double precision) as pv, cast(s.figures::jsonb -> 'collateral_required' ->> 'value' as double precision) as collateral_required,
    cast(s.figures::jsonb -> 'collateral_balance' ->> 'value' as double precision) as collateral_balance, cast(s.figures::jsonb -> 'margin_call' ->> 'value' as double precision) as margin_call, s.figures::jsonb -> 'margin_call' ->> 'status' as status, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void') and s.figures::jsonb -> 'margin_call' is not null;
create function refuse_change() returns trigger language plpgsql as
$$ begin raise exception 'the audit log is only appended'; end $$;
create trigger actions_fixed before update or delete or truncate on actions execute function refuse_change();
create trigger sources_fixed before update or delete or truncate on sources execute function refuse_change();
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

INSERT INTO migrations ("MigrationId", "ProductVersion")
VALUES ('20270102120210_Format2', '10.0.15');
