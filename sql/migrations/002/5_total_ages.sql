-- Format 2: an age may be a total age. The tables are made again for their check constraints.

create table meta.asl_sample_before as select * from asl_sample;
drop table asl_sample;

create table asl_sample (
    site varchar not null,
    year integer not null,
    date date,
    species varchar not null,
    source varchar not null check (source in ('escapement', 'harvest')),
    sex varchar not null check (sex in ('male', 'female', 'unknown')),
    age varchar check (regexp_full_match(age, '[0-9][.][0-9]|[1-9][0-9]?')),
    age_error varchar,
    length_mm double check (length_mm > 0),
    length_sd double check (length_sd >= 0),
    length_type varchar not null check (
        length_type in (
            'mid-eye to fork',
            'fork',
            'post-orbital to hypural',
            'mid-eye to hypural',
            'total',
            'unknown'
        )
    ),
    card varchar,
    fish_number varchar,
    fish_id varchar,
    n_fish integer not null default 1 check (n_fish >= 0),
    comment varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table asl_sample is 'A fish sampled for age, sex and length, or a tally of alike fish.';
comment on column asl_sample.site is 'Site key: lower case, digits and hyphens.';
comment on column asl_sample.year is 'Year of the season.';
comment on column asl_sample.date is 'Day sampled.';
comment on column asl_sample.species is 'Lower-case common name, such as sockeye.';
comment on column asl_sample.source is 'Where the fish was sampled: escapement or harvest.';
comment on column asl_sample.sex is 'male, female or unknown.';
comment on column asl_sample.age is
'European age, such as 1.3, or a total age, such as 5; NULL where unaged.';
comment on column asl_sample.age_error is
'Why the scale gave no whole age, in the lab''s code or words.';
comment on column asl_sample.length_mm is 'Length in millimetres; the mean, for a tally.';
comment on column asl_sample.length_sd is 'Standard deviation of the lengths in a tally.';
comment on column asl_sample.length_type is 'How the length was measured.';
comment on column asl_sample.card is 'Scale card.';
comment on column asl_sample.fish_number is 'Number of the fish on its card.';
comment on column asl_sample.fish_id is 'Identifier of the fish, where the project gives one.';
comment on column asl_sample.n_fish is 'Fish that the row stands for: 1, or the size of a tally.';
comment on column asl_sample.comment is 'The crew''s remark.';
comment on column asl_sample.source_file is
'File the row came from, relative to its season folder.';
comment on column asl_sample.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column asl_sample.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column asl_sample.load_id is 'The load that stored the row; see meta.load.';
comment on column asl_sample.row_id is 'Number of the row within its load and table.';

insert into asl_sample by name select * from meta.asl_sample_before;
drop table meta.asl_sample_before;

create table meta.annual_record_before as select * from annual_record;
drop table annual_record;

create table annual_record (
    site varchar not null,
    year integer not null,
    species varchar not null,
    quantity varchar not null,
    method varchar,
    age varchar check (regexp_full_match(age, '[0-9][.][0-9]|[1-9][0-9]?')),
    brood_year integer,
    start_date date,
    end_date date check (end_date >= start_date),
    value double check (value >= 0),
    se double check (se >= 0),
    cv double check (cv >= 0),
    ci_low double,
    ci_high double,
    note varchar,
    citation varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table annual_record is
'A published figure or note for which the warehouse has no field records.';
comment on column annual_record.site is 'Site key: lower case, digits and hyphens.';
comment on column annual_record.year is 'Year of the season.';
comment on column annual_record.species is 'Lower-case common name, such as sockeye.';
comment on column annual_record.quantity is
'What the figure is, such as escapement, harvest or age_proportion.';
comment on column annual_record.method is 'How it was estimated, in the publication''s words.';
comment on column annual_record.age is 'European or total age that the figure is for.';
comment on column annual_record.brood_year is 'Brood year that the figure is for.';
comment on column annual_record.start_date is
'First day, for a figure that covers part of the year.';
comment on column annual_record.end_date is 'Last day, for a figure that covers part of the year.';
comment on column annual_record.value is 'The figure; NULL for a note.';
comment on column annual_record.se is 'Its standard error.';
comment on column annual_record.cv is 'Its coefficient of variation, as a proportion.';
comment on column annual_record.ci_low is 'Lower limit of its 95% interval.';
comment on column annual_record.ci_high is 'Upper limit of its 95% interval.';
comment on column annual_record.note is 'A footnote, or the words of a management action.';
comment on column annual_record.citation is 'Where it was published.';
comment on column annual_record.source_file is
'File the row came from, relative to its season folder.';
comment on column annual_record.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column annual_record.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column annual_record.load_id is 'The load that stored the row; see meta.load.';
comment on column annual_record.row_id is 'Number of the row within its load and table.';

insert into annual_record by name select * from meta.annual_record_before;
drop table meta.annual_record_before;
