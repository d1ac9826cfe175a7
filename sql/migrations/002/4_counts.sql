-- Format 2: net counts, daily estimates with an SE, and what a trap's crew records of its fish.

-- DuckDB cannot alter a check constraint, so the table is made again.
create table meta.weir_daily_before as select * from weir_daily;
drop table weir_daily;

create table weir_daily (
    site varchar not null,
    year integer not null,
    date date not null,
    end_date date check (end_date >= date),
    species varchar not null,
    stage varchar not null check (stage in ('adult', 'jack', 'smolt', 'kelt')),
    count_type varchar not null check (
        count_type in ('counted', 'estimated', 'downstream', 'carcass', 'mortality', 'not_counted')
    ),
    count double,
    marked integer check (marked >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    net boolean,
    se double check (se >= 0),
    disposition varchar check (
        disposition in ('passed', 'broodstock', 'killed', 'returned', 'moved')
    ),
    origin varchar,
    run varchar,
    check (count >= 0 or net is true),
    check (marked <= count or net is true),
    primary key (load_id, row_id)
);
comment on table weir_daily is
'A count of one species at a weir on one day. Rows for the same day add up.';
comment on column weir_daily.site is 'Site key: lower case, digits and hyphens.';
comment on column weir_daily.year is 'Year of the season.';
comment on column weir_daily.date is 'Day of the count; the first day, for a tally over several.';
comment on column weir_daily.end_date is 'Last day of a tally over several days; otherwise NULL.';
comment on column weir_daily.species is 'Lower-case common name, such as sockeye.';
comment on column weir_daily.stage is
'adult or jack; or smolt or kelt, which are never part of the escapement.';
comment on column weir_daily.count_type is
'counted and estimated are passage; downstream, carcass, mortality and not_counted are not.';
comment on column weir_daily.count is
'Fish; whole unless estimated, NULL where nobody counted, and negative only if net.';
comment on column weir_daily.marked is 'Fish of the count that were given a mark.';
comment on column weir_daily.comment is 'The crew''s remark.';
comment on column weir_daily.source_file is
'File the row came from, relative to its season folder.';
comment on column weir_daily.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column weir_daily.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column weir_daily.load_id is 'The load that stored the row; see meta.load.';
comment on column weir_daily.row_id is 'Number of the row within its load and table.';
comment on column weir_daily.net is 'True where the count is fish going up less fish going down.';
comment on column weir_daily.se is 'Standard error of a count that is an estimate.';
comment on column weir_daily.disposition is
'What was done with trapped fish: passed (or NULL), broodstock, killed, returned below, or moved.';
comment on column weir_daily.origin is
'Origin of the fish, such as hatchery, wild or clipped; NULL where not recorded.';
comment on column weir_daily.run is
'The run that the fish belong to, such as spring; NULL where not recorded.';

insert into weir_daily by name select * from meta.weir_daily_before;
drop table meta.weir_daily_before;

alter table meta.replaced_weir_daily add column net boolean;
alter table meta.replaced_weir_daily add column se double;
alter table meta.replaced_weir_daily add column disposition varchar;
alter table meta.replaced_weir_daily add column origin varchar;
alter table meta.replaced_weir_daily add column run varchar;
