DROP TABLE "workers";

alter table units drop column claimed_by;

ALTER TABLE "units" ADD "sends" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "units" ADD "sent_at" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "sources" ADD "actor" TEXT NULL;

ALTER TABLE "sources" ADD "credential" TEXT NULL;

ALTER TABLE "series" ADD "floating" TEXT NULL;

ALTER TABLE "series" ADD "utc_day_shift" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "closes" ADD "announced_decision_id" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "closes" ADD "decision_id" INTEGER NULL;

ALTER TABLE "closes" ADD "state" TEXT NOT NULL DEFAULT 'open';

CREATE TABLE "actions" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_actions" PRIMARY KEY,
    "at" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "credential" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "date" TEXT NULL,
    "version" INTEGER NULL,
    "subject" TEXT NULL,
    "detail" TEXT NULL,
    "reason" TEXT NULL,
    "sequence" INTEGER NOT NULL
);

CREATE TABLE "approval_requests" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_approval_requests" PRIMARY KEY,
    "table_name" TEXT NOT NULL,
    "cells" TEXT NOT NULL,
    "decision_id" INTEGER NULL
);

CREATE TABLE "confirmations" (
    "quote_key" TEXT NOT NULL,
    "date" TEXT NOT NULL,
    "value" REAL NOT NULL,
    "arrival" INTEGER NOT NULL,
    "sequence" INTEGER NOT NULL,
    "confirming_key" TEXT NOT NULL,
    "confirming_date" TEXT NOT NULL,
    CONSTRAINT "PK_confirmations" PRIMARY KEY ("quote_key", "date", "value", "arrival")
);

CREATE TABLE "flagged_quotes" (
    "arrival" INTEGER NOT NULL CONSTRAINT "PK_flagged_quotes" PRIMARY KEY,
    "reason" TEXT NOT NULL
);

CREATE TABLE "pending_effects" (
    "run" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "sequence" INTEGER NOT NULL,
    "scope" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "measure" TEXT NOT NULL,
    "signed" REAL NULL,
    "corrected" REAL NULL,
    "effect" REAL NULL,
    "currency" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "reason" TEXT NULL,
    CONSTRAINT "PK_pending_effects" PRIMARY KEY ("run", "position")
);

CREATE TABLE "verification_lines" (
    "action_id" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "level" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "quote" TEXT NULL,
    "measure" TEXT NOT NULL,
    "desk" REAL NULL,
    "independent" REAL NULL,
    "difference" REAL NULL,
    "tolerance" REAL NULL,
    "result" TEXT NOT NULL,
    "reserve" REAL NULL,
    "currency" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "reason" TEXT NULL,
    CONSTRAINT "PK_verification_lines" PRIMARY KEY ("action_id", "position")
);

CREATE TABLE "write_tests" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_write_tests" PRIMARY KEY,
    "count" INTEGER NOT NULL
);

INSERT INTO "write_tests" ("id", "count")
VALUES (1, 0);
SELECT changes();


CREATE INDEX "IX_units_run_stage" ON "units" ("run", "stage") WHERE due_since is not null;

CREATE INDEX "IX_sources_name_id" ON "sources" ("name", "id");

CREATE INDEX "IX_actions_date" ON "actions" ("date");

drop view all_quotes;
drop view latest_quotes;
drop view netting_sets;
drop view books;
drop view results;
drop view all_results;
drop view trades;
drop view snapshots;
drop view pipeline;
drop view live_results;
create view all_quotes as
select q.date, case when s.timed then q.time end as time, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause,
    s.coupon_bp, s.attach_pct, s.detach_pct, s.strike, q.value, q.bid, q.ask, s.source, q.settlement_date, q.sequence,
    o.received_at, o.name as origin, q.line, exists (select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = q.date and w.arrival > q.arrival) as withdrawn, s.floating
from series s join quotes q on q.series_id = s.id join sources o on o.id = q.source_id;
create view latest_quotes as
select q.date, case when s.timed then q.time end as time, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause,
    s.coupon_bp, s.attach_pct, s.detach_pct, s.strike, q.value, q.bid, q.ask, s.source, q.settlement_date, q.sequence,
    o.received_at, o.name as origin, q.line, s.floating
from series s join quotes q on q.arrival = (
    select c.arrival from quotes c where c.series_id = s.id and not exists (select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = c.date and w.arrival > c.arrival)
    order by c.date desc, c.time desc, c.arrival desc limit 1) join sources o on o.id = q.source_id;
create view netting_sets as
select c.date, c.version, s.id, s.terms ->> 'counterparty' as counterparty, s.terms ->> 'collateral' as collateral, 
    s.figures -> 'pv' ->> 'currency' as currency,
    cast(s.figures -> 'pv' ->> 'value' as real) as pv, cast(s.figures -> 'cva' ->> 'value' as real) as cva, cast(s.figures -> 'dva' ->> 'value' as real) as dva, cast(s.figures -> 'bccva' ->> 'value' as real) as bccva, cast(s.figures -> 'risky_pv' ->> 'value' as real) as risky_pv, cast(s.figures -> 'cva_unilateral' ->> 'value' as real) as cva_unilateral, cast(s.figures -> 'cva_model_low' ->> 'value' as real) as cva_model_low, cast(s.figures -> 'cva_model_high' ->> 'value' as real) as cva_model_high, cast(s.figures -> 'cva_cs01' ->> 'value' as real) as cva_cs01, cast(s.figures -> 'dva_cs01' ->> 'value' as real) as dva_cs01, 
    s.status, s.reason, cast(s.figures -> 'dva_unilateral' ->> 'value' as real) as dva_unilateral, cast(s.figures -> 'fca' ->> 'value' as real) as fca, cast(s.figures -> 'fba' ->> 'value' as real) as fba, cast(s.figures -> 'fva' ->> 'value' as real) as fva, cast(s.figures -> 'colva' ->> 'value' as real) as colva, cast(s.figures -> 'mva' ->> 'value' as real) as mva, cast(s.figures -> 'kva' ->> 'value' as real) as kva, cast(s.figures -> 'xva' ->> 'value' as real) as xva, cast(s.figures -> 'ead' ->> 'value' as real) as ead, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'

where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create view books as
select c.date, c.version, s.id, 
    s.figures -> 'pv' ->> 'currency' as currency,
    cast(s.figures -> 'pv' ->> 'value' as real) as pv, cast(s.figures -> 'clean_pv' ->> 'value' as real) as clean_pv, cast(s.figures -> 'accrued' ->> 'value' as real) as accrued, cast(s.figures -> 'cash_flow' ->> 'value' as real) as cash_flow, cast(s.figures -> 'cs01' ->> 'value' as real) as cs01, cast(s.figures -> 'cva' ->> 'value' as real) as cva, cast(s.figures -> 'dva' ->> 'value' as real) as dva, cast(s.figures -> 'bccva' ->> 'value' as real) as bccva, cast(s.figures -> 'risky_pv' ->> 'value' as real) as risky_pv, 
    s.status, s.reason, cast(s.figures -> 'fca' ->> 'value' as real) as fca, cast(s.figures -> 'fba' ->> 'value' as real) as fba, cast(s.figures -> 'fva' ->> 'value' as real) as fva, cast(s.figures -> 'colva' ->> 'value' as real) as colva, cast(s.figures -> 'mva' ->> 'value' as real) as mva, cast(s.figures -> 'kva' ->> 'value' as real) as kva, cast(s.figures -> 'xva' ->> 'value' as real) as xva, cast(s.figures -> 'fva_netted' ->> 'value' as real) as fva_netted, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'book'

where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create view results as
select c.date, c.version, f.value ->> 'scope' as scope, f.value ->> 'id' as id, f.value ->> 'measure' as measure, f.value ->> 'risk_factor' as risk_factor, f.value ->> 'bucket' as bucket, f.value ->> 'model' as model, f.value ->> 'official' as official, cast(f.value ->> 'value' as real) as value, cast(f.value ->> 'std_error' as real) as std_error, f.value ->> 'currency' as currency, f.value ->> 'status' as status, f.value ->> 'reason' as reason, c.state
from closes c join outcomes o on o.run = c.id cross join json_each(o.figures) f
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void') and f.value ->> 'official';
create view all_results as
select c.date, c.version, f.value ->> 'scope' as scope, f.value ->> 'id' as id, f.value ->> 'measure' as measure, f.value ->> 'risk_factor' as risk_factor, f.value ->> 'bucket' as bucket, f.value ->> 'model' as model, f.value ->> 'official' as official, cast(f.value ->> 'value' as real) as value, cast(f.value ->> 'std_error' as real) as std_error, f.value ->> 'currency' as currency, f.value ->> 'status' as status, f.value ->> 'reason' as reason, c.state
from closes c join outcomes o on o.run = c.id cross join json_each(o.figures) f
where c.version is not null;
create view trades as
select c.date, c.version, s.id, s.terms ->> 'type' as type, s.terms ->> 'name' as name, s.terms ->> 'side' as side, s.terms ->> 'book' as book, s.terms ->> 'netting_set' as netting_set, cast(s.terms ->> 'notional' as real) as notional, s.terms ->> 'maturity' as maturity, 
    s.figures -> 'pv' ->> 'currency' as currency,
    cast(s.figures -> 'pv' ->> 'value' as real) as pv, cast(s.figures -> 'clean_pv' ->> 'value' as real) as clean_pv, cast(s.figures -> 'accrued' ->> 'value' as real) as accrued, cast(s.figures -> 'cash_flow' ->> 'value' as real) as cash_flow, cast(s.figures -> 'cs01' ->> 'value' as real) as cs01, cast(s.figures -> 'ir01' ->> 'value' as real) as ir01, cast(s.figures -> 'jump_to_default' ->> 'value' as real) as jump_to_default, cast(s.figures -> 'par_spread_bp' ->> 'value' as real) as par_spread_bp, cast(s.figures -> 'clean_price_pct' ->> 'value' as real) as clean_price_pct, cast(s.figures -> 'expected_loss_pct' ->> 'value' as real) as expected_loss_pct, cast(s.figures -> 'conversion_probability_pct' ->> 'value' as real) as conversion_probability_pct, 
    s.status, s.reason, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'trade'

where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void');
create view snapshots as
select c.date, c.version, coalesce(c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void'), false) as newest, c.sequence, c.started_at, c.sealed_at,
    c.build, c.reason, c.outdated is not null as outdated, c.outdated as outdated_reason, c.state,
    d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
from closes c left join actions d on d.id = c.decision_id where c.version is not null;
create view pipeline as
select coalesce(h.pinned_date, h.quote_date) as business_date, h.sequence as accepted_sequence, h.quotes_stored,
    (select count(*) from units where run = 0 and due_since is not null) as due_units,
    (select min(received_at) from sources
        where sequence = (select min(due_since) from units where run = 0)) as oldest_due_at,
    (select max(received_at) from sources where sequence = h.sequence) as last_input_at,
    (select count(*) from closes where version is null and state <> 'void') as closes_under_way
from head h;
create view live_results as
select date, version, scope, id, measure, risk_factor, bucket, model, official, value, std_error, currency,
    case when lags and status = 'ok' then 'stale' else status end as status,
    case when lags and status = 'ok' then 'does not yet reflect inputs that came over a minute ago' else reason end
        as reason, sequence
from (select o.date, cast(null as integer) as version, f.value ->> 'scope' as scope, f.value ->> 'id' as id, f.value ->> 'measure' as measure, f.value ->> 'risk_factor' as risk_factor, f.value ->> 'bucket' as bucket, f.value ->> 'model' as model, f.value ->> 'official' as official, cast(f.value ->> 'value' as real) as value, cast(f.value ->> 'std_error' as real) as std_error, f.value ->> 'currency' as currency, f.value ->> 'status' as status, f.value ->> 'reason' as reason, o.sequence, exists (select 1 from units u where u.run = 0 and u.unit in (o.unit, 'plan/') and u.due_since <= (
    select sequence from sources
    where received_at < datetime('now', '-1 minute')
    order by id desc limit 1)) as lags
from outcomes o cross join json_each(o.figures) f
where o.run = 0 and f.value ->> 'official') live;
create view audit_log as
select at as acted_at, actor, credential, action, date, version, subject, detail, reason, sequence, id as entry
from actions
union all
select received_at, actor, credential, 'import', nullif(earliest, '1900-01-01'), null, name, null, null,
    sequence, null from sources;
create view overrides as
select (b.cells ->> 'date') as date, coalesce((b.cells ->> 'kind'), 'pv') as kind, coalesce((b.cells ->> 'name'), (b.cells ->> 'trade')) as name,
    (b.cells ->> 'tenor') as tenor, (b.cells ->> 'currency') as currency, (b.cells ->> 'tier') as tier, (b.cells ->> 'doc_clause') as doc_clause, cast((b.cells ->> 'coupon_bp') as real) as coupon_bp,
    cast((b.cells ->> 'attach_pct') as real) as attach_pct, cast((b.cells ->> 'detach_pct') as real) as detach_pct, cast((b.cells ->> 'strike') as real) as strike, (b.cells ->> 'floating') as floating,
    cast(coalesce((b.cells ->> 'value'), (b.cells ->> 'pv')) as real) as value, (b.cells ->> 'expires') as expires,
    (b.cells ->> 'status') is not null as withdrawn, (b.cells ->> 'reason') as reason, (b.cells ->> 'author') as author, (b.cells ->> 'approved_by') as approved_by,
    b.sequence, o.received_at
from book_rows b join sources o on o.id = b.source_id where b.table_name in ('quote overrides', 'price overrides');
create view approvals as
select r.id as request, a.at as requested_at, a.actor as requested_by, a.date, a.subject, a.detail, a.reason,
    case d.action when 'approve' then 'approved' when 'reject' then 'rejected' else 'waiting' end as state,
    d.actor as decided_by, d.at as decided_at, d.reason as decision_reason
from approval_requests r join actions a on a.id = r.id left join actions d on d.id = r.decision_id;
create view pending_corrections as
select c.date, c.version, p.scope, p.id, p.measure, p.signed, p.corrected, p.effect, p.currency, p.status, p.reason,
    p.sequence
from pending_effects p join closes c on c.id = p.run where c.state = 'signed' and c.outdated is not null;
create view price_differences as
select a.date, a.version, l.level, l.id, l.quote, l.measure, l.desk, l.independent, l.difference, l.tolerance,
    l.result, l.reserve, l.currency, l.status, l.reason, a.id as verification, a.subject as origin,
    a.actor as verified_by, a.at as verified_at,
    a.id = (select max(n.id) from actions n where n.date = a.date and n.action = a.action) as newest
from verification_lines l join actions a on a.id = l.action_id;
create view trade_events as
select (b.cells ->> 'date') as date, (b.cells ->> 'trade') as trade, (b.cells ->> 'event') as event, cast((b.cells ->> 'notional') as real) as notional, cast((b.cells ->> 'fee') as real) as fee, (b.cells ->> 'fee_date') as fee_date,
    (b.cells ->> 'new_trade') as new_trade, (b.cells ->> 'new_netting_set') as new_netting_set, (b.cells ->> 'status') is not null as withdrawn, (b.cells ->> 'reason') as reason,
    o.actor, b.sequence, o.received_at
from book_rows b join sources o on o.id = b.source_id where b.table_name = 'trade events';
create view margin_calls as
select c.date, c.version, s.id, s.terms ->> 'counterparty' as counterparty,
    s.figures -> 'margin_call' ->> 'currency' as currency, cast(s.figures -> 'pv' ->> 'value' as real) as pv, cast(s.figures -> 'collateral_required' ->> 'value' as real) as collateral_required,
    cast(s.figures -> 'collateral_balance' ->> 'value' as real) as collateral_balance, cast(s.figures -> 'margin_call' ->> 'value' as real) as margin_call, s.figures -> 'margin_call' ->> 'status' as status, c.state
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'
where c.version = (select max(n.version) from closes n where n.date = c.date and n.state <> 'void') and s.figures -> 'margin_call' is not null;
create trigger actions_no_update before update on actions
begin select raise(abort, 'the audit log is only appended'); end;
create trigger actions_no_delete before delete on actions
begin select raise(abort, 'the audit log is only appended'); end;
create trigger sources_no_update before update on sources
begin select raise(abort, 'the audit log is only appended'); end;
create trigger sources_no_delete before delete on sources
begin select raise(abort, 'the audit log is only appended'); end;


INSERT INTO "migrations" ("MigrationId", "ProductVersion")
VALUES ('20270102120207_Format2', '10.0.15');
