ALTER TABLE series ADD utc_day_shift integer NOT NULL DEFAULT 0;

ALTER TABLE series ADD floating text;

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
    s.status, s.reason, cast(parsed.figures -> 'dva_unilateral' ->> 'value' as double precision) as dva_unilateral, cast(parsed.figures -> 'fca' ->> 'value' as double precision) as fca, cast(parsed.figures -> 'fba' ->> 'value' as double precision) as fba, cast(parsed.figures -> 'fva' ->> 'value' as double precision) as fva, cast(parsed.figures -> 'colva' ->> 'value' as double precision) as colva, cast(parsed.figures -> 'mva' ->> 'value' as double precision) as mva, cast(parsed.figures -> 'kva' ->> 'value' as double precision) as kva, cast(parsed.figures -> 'xva' ->> 'value' as double precision) as xva, cast(parsed.figures -> 'ead' ->> 'value' as double precision) as ead
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'
cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed
where c.version = (select max(n.version) from closes n where n.date = c.date);
create or replace view reporting.books as
select c.date, c.version, s.id, 
    parsed.figures -> 'pv' ->> 'currency' as currency,
    cast(parsed.figures -> 'pv' ->> 'value' as double precision) as pv, cast(parsed.figures -> 'clean_pv' ->> 'value' as double precision) as clean_pv, cast(parsed.figures -> 'accrued' ->> 'value' as double precision) as accrued, cast(parsed.figures -> 'cash_flow' ->> 'value' as double precision) as cash_flow, cast(parsed.figures -> 'cs01' ->> 'value' as double precision) as cs01, cast(parsed.figures -> 'cva' ->> 'value' as double precision) as cva, cast(parsed.figures -> 'dva' ->> 'value' as double precision) as dva, cast(parsed.figures -> 'bccva' ->> 'value' as double precision) as bccva, cast(parsed.figures -> 'risky_pv' ->> 'value' as double precision) as risky_pv, 
    s.status, s.reason, cast(parsed.figures -> 'fca' ->> 'value' as double precision) as fca, cast(parsed.figures -> 'fba' ->> 'value' as double precision) as fba, cast(parsed.figures -> 'fva' ->> 'value' as double precision) as fva, cast(parsed.figures -> 'colva' ->> 'value' as double precision) as colva, cast(parsed.figures -> 'mva' ->> 'value' as double precision) as mva, cast(parsed.figures -> 'kva' ->> 'value' as double precision) as kva, cast(parsed.figures -> 'xva' ->> 'value' as double precision) as xva, cast(parsed.figures -> 'fva_netted' ->> 'value' as double precision) as fva_netted
from closes c join summaries s on s.run = c.id and s.scope = 'book'
cross join lateral (select s.terms::jsonb as terms, s.figures::jsonb as figures offset 0) parsed
where c.version = (select max(n.version) from closes n where n.date = c.date);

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

CREATE INDEX "IX_sources_name_id" ON sources (name, id);

INSERT INTO migrations ("MigrationId", "ProductVersion")
VALUES ('20261230031642_QuoteReview', '10.0.15');
