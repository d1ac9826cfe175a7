-- Format 2: counts that watch only part of the time.

create table passage_count (
    site varchar not null,
    year integer not null,
    date date not null,
    start_time time,
    shift varchar,
    period integer check (period >= 0),
    minutes double check (minutes >= 0),
    station varchar,
    species varchar not null,
    stage varchar not null check (stage in ('adult', 'jack', 'smolt', 'kelt')),
    direction varchar check (direction in ('upstream', 'downstream')),
    count double,
    net boolean,
    void boolean,
    clarity varchar,
    conditions_only boolean,
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    check (count >= 0 or net is true),
    primary key (load_id, row_id)
);
comment on table passage_count is
'Fish of one species seen in one watched period at a tower, sonar, video or fishway.';
comment on column passage_count.site is 'Site key: lower case, digits and hyphens.';
comment on column passage_count.year is 'Year of the season.';
comment on column passage_count.date is
'Calendar day on which the watch began; with no start_time, the count day that it is in.';
comment on column passage_count.start_time is
'When the watch began; NULL where the file only numbers its periods.';
comment on column passage_count.shift is 'The shift, where the day is sampled in shifts.';
comment on column passage_count.period is
'Number of the period within its shift, or its day, where there is no start_time.';
comment on column passage_count.minutes is
'Minutes watched; NULL in a row of conditions, or where nobody watched.';
comment on column passage_count.station is
'The bank, lane or station. Stations add up; NULL is the whole river.';
comment on column passage_count.species is 'Lower-case common name, such as sockeye.';
comment on column passage_count.stage is
'adult or jack; or smolt or kelt, which are never part of the escapement.';
comment on column passage_count.direction is
'downstream for fish that are to be subtracted; NULL is taken as upstream.';
comment on column passage_count.count is
'Fish seen in those minutes; NULL where blank, and negative only if net.';
comment on column passage_count.net is
'True where the count is fish going up less fish going down.';
comment on column passage_count.void is 'True for a watch that the crew says is not to be used.';
comment on column passage_count.clarity is
'The crew''s code for how well fish could be seen; `void_clarity` under [passage] judges it.';
comment on column passage_count.conditions_only is
'True for a row with no count of its own, whose clarity and void hold for every species.';
comment on column passage_count.comment is 'The crew''s remark.';
comment on column passage_count.source_file is
'File the row came from, relative to its season folder.';
comment on column passage_count.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column passage_count.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column passage_count.load_id is 'The load that stored the row; see meta.load.';
comment on column passage_count.row_id is 'Number of the row within its load and table.';

create table meta.replaced_passage_count as
select
    *,
    load_id as replaced_by
from passage_count;
