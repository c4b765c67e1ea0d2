ALTER TABLE "series" ADD "utc_day_shift" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "series" ADD "floating" TEXT NULL;

drop view all_quotes;
drop view latest_quotes;
drop view netting_sets;
drop view books;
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
    s.status, s.reason, cast(s.figures -> 'dva_unilateral' ->> 'value' as real) as dva_unilateral, cast(s.figures -> 'fca' ->> 'value' as real) as fca, cast(s.figures -> 'fba' ->> 'value' as real) as fba, cast(s.figures -> 'fva' ->> 'value' as real) as fva, cast(s.figures -> 'colva' ->> 'value' as real) as colva, cast(s.figures -> 'mva' ->> 'value' as real) as mva, cast(s.figures -> 'kva' ->> 'value' as real) as kva, cast(s.figures -> 'xva' ->> 'value' as real) as xva, cast(s.figures -> 'ead' ->> 'value' as real) as ead
from closes c join summaries s on s.run = c.id and s.scope = 'netting_set'

where c.version = (select max(n.version) from closes n where n.date = c.date);
create view books as
select c.date, c.version, s.id, 
    s.figures -> 'pv' ->> 'currency' as currency,
    cast(s.figures -> 'pv' ->> 'value' as real) as pv, cast(s.figures -> 'clean_pv' ->> 'value' as real) as clean_pv, cast(s.figures -> 'accrued' ->> 'value' as real) as accrued, cast(s.figures -> 'cash_flow' ->> 'value' as real) as cash_flow, cast(s.figures -> 'cs01' ->> 'value' as real) as cs01, cast(s.figures -> 'cva' ->> 'value' as real) as cva, cast(s.figures -> 'dva' ->> 'value' as real) as dva, cast(s.figures -> 'bccva' ->> 'value' as real) as bccva, cast(s.figures -> 'risky_pv' ->> 'value' as real) as risky_pv, 
    s.status, s.reason, cast(s.figures -> 'fca' ->> 'value' as real) as fca, cast(s.figures -> 'fba' ->> 'value' as real) as fba, cast(s.figures -> 'fva' ->> 'value' as real) as fva, cast(s.figures -> 'colva' ->> 'value' as real) as colva, cast(s.figures -> 'mva' ->> 'value' as real) as mva, cast(s.figures -> 'kva' ->> 'value' as real) as kva, cast(s.figures -> 'xva' ->> 'value' as real) as xva, cast(s.figures -> 'fva_netted' ->> 'value' as real) as fva_netted
from closes c join summaries s on s.run = c.id and s.scope = 'book'

where c.version = (select max(n.version) from closes n where n.date = c.date);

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

CREATE INDEX "IX_sources_name_id" ON "sources" ("name", "id");

INSERT INTO "migrations" ("MigrationId", "ProductVersion")
VALUES ('20261230031627_QuoteReview', '10.0.15');
