-- Format 1: loads, their files and findings, and the models built on the records.

create schema meta;
create schema report;

create table meta.finding (
    site varchar not null,
    year integer not null,
    table_name varchar,
    stage varchar not null check (stage in ('read', 'suite', 'check')),
    check_name varchar not null,
    severity varchar not null check (severity in ('error', 'warning')),
    column_name varchar,
    value varchar,
    message varchar not null,
    mend varchar not null,
    waiver varchar,
    source_file varchar,
    source_sheet varchar,
    source_line integer,
    load_id integer not null,
    row_id bigint not null,
    primary key (load_id, row_id)
);
comment on table meta.finding is 'Something odd that the gate found in stored data.';
comment on column meta.finding.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.finding.year is 'Year of the season.';
comment on column meta.finding.table_name is 'Table that the finding is about.';
comment on column meta.finding.stage is
'What found it: the reader, an expectation suite or a SQL check.';
comment on column meta.finding.check_name is 'Name of the check.';
comment on column meta.finding.severity is
'error refuses a load, so every stored finding is a warning.';
comment on column meta.finding.column_name is 'Column at fault.';
comment on column meta.finding.value is 'Value at fault.';
comment on column meta.finding.message is 'What is odd.';
comment on column meta.finding.mend is 'What to do about it.';
comment on column meta.finding.waiver is 'Reason given for accepting it; NULL where it stands.';
comment on column meta.finding.source_file is
'File the row came from, relative to its season folder.';
comment on column meta.finding.source_sheet is
'Worksheet the row came from; NULL for a file without sheets.';
comment on column meta.finding.source_line is
'Line of the file, or row of the sheet, counted from 1.';
comment on column meta.finding.load_id is 'The load that stored the row; see meta.load.';
comment on column meta.finding.row_id is 'Number of the row within its load and table.';

create table meta.warehouse (
    format_version integer not null,
    product_version varchar not null,
    product_hash varchar not null,
    project_hash varchar not null
);
comment on table meta.warehouse is 'The one row that says what this file is.';
comment on column meta.warehouse.format_version is 'Number of the last migration applied.';
comment on column meta.warehouse.product_version is 'Release that last built the models.';
comment on column meta.warehouse.product_hash is 'Hash of that release''s SQL and estimators.';
comment on column meta.warehouse.project_hash is 'Hash of the project''s own views.';

create table meta.load (
    load_id integer not null,
    action varchar not null check (action in ('load', 'undo', 'rebuild')),
    loaded_at timestamp not null,
    loaded_by varchar not null,
    product_version varchar not null,
    options json not null,
    undoes integer,
    primary key (load_id)
);
comment on table meta.load is 'A change to the warehouse: a load, an undo or a rebuild.';
comment on column meta.load.load_id is 'Number of the change, from 1.';
comment on column meta.load.action is 'load, undo, or rebuild after the models changed.';
comment on column meta.load.loaded_at is 'When, in UTC.';
comment on column meta.load.loaded_by is 'Login name of the user.';
comment on column meta.load.product_version is 'Release that made the change.';
comment on column meta.load.options is 'Paths and options of the command.';
comment on column meta.load.undoes is 'For an undo, the load that it reversed.';

create table meta.load_slice (
    load_id integer not null,
    site varchar not null,
    year integer not null,
    table_name varchar not null,
    rows_removed bigint not null,
    rows_added bigint not null,
    primary key (load_id, site, year, table_name)
);
comment on table meta.load_slice is 'A table of a season that a change replaced.';
comment on column meta.load_slice.load_id is 'The entry in meta.load.';
comment on column meta.load_slice.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.load_slice.year is 'Year of the season.';
comment on column meta.load_slice.table_name is 'The table.';
comment on column meta.load_slice.rows_removed is 'Rows that the change took out.';
comment on column meta.load_slice.rows_added is 'Rows that it put in.';

create table meta.load_file (
    load_id integer not null,
    source_file varchar not null,
    site varchar,
    year integer,
    sha256 varchar not null,
    bytes bigint not null
);
comment on table meta.load_file is 'A file that a load read.';
comment on column meta.load_file.load_id is 'The entry in meta.load.';
comment on column meta.load_file.source_file is 'Its name, relative to its season folder.';
comment on column meta.load_file.site is 'Site of its season folder; NULL for a file loaded alone.';
comment on column meta.load_file.year is 'Year of its season folder; NULL for a file loaded alone.';
comment on column meta.load_file.sha256 is 'SHA-256 of its bytes.';
comment on column meta.load_file.bytes is 'Its size.';

create table meta.file_part (
    sha256 varchar not null,
    part integer not null,
    content blob not null,
    bytes integer not null,
    primary key (sha256, part)
);
comment on table meta.file_part is 'A piece of a kept source file.';
comment on column meta.file_part.sha256 is 'SHA-256 of the whole file.';
comment on column meta.file_part.part is 'Place of the piece in the file, from 0.';
comment on column meta.file_part.content is 'The piece, compressed with Zstandard.';
comment on column meta.file_part.bytes is 'Size of the piece before compression.';

create table meta.season_folder (
    site varchar not null,
    year integer not null,
    folder varchar not null,
    has_report boolean not null,
    primary key (site, year)
);
comment on table meta.season_folder is
'Where a season was last loaded from, so that reports find the author''s sections.';
comment on column meta.season_folder.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.season_folder.year is 'Year of the season.';
comment on column meta.season_folder.folder is
'The folder, relative to the warehouse where possible.';
comment on column meta.season_folder.has_report is 'True where it held a report folder.';

create table meta.model (
    name varchar not null,
    schema_name varchar not null,
    position integer not null,
    path varchar not null,
    origin varchar not null check (origin in ('product', 'project')),
    stored varchar check (stored in ('season', 'site')),
    text varchar not null,
    reads varchar[] not null,
    sources varchar[] not null,
    primary key (name)
);
comment on table meta.model is 'A view or stored result, and the SQL that makes it.';
comment on column meta.model.name is 'Its name.';
comment on column meta.model.schema_name is 'main or report.';
comment on column meta.model.position is 'Its place in the build order.';
comment on column meta.model.path is 'The file that it was built from.';
comment on column meta.model.origin is 'product, or project for a view of your own.';
comment on column meta.model.stored is
'What a load recomputes of a stored result; NULL for a view.';
comment on column meta.model.text is 'The text of the file.';
comment on column meta.model.reads is 'Tables and models that it selects from.';
comment on column meta.model.sources is 'Tables at the end of its lineage.';

create table meta.figure (
    site varchar not null,
    year integer not null,
    view_name varchar not null,
    row_key varchar not null,
    column_name varchar not null,
    value double not null
);
comment on table meta.figure is
'A headline figure as it now stands, kept so that a change to it can be told.';
comment on column meta.figure.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.figure.year is 'Year of the season.';
comment on column meta.figure.view_name is 'View that holds the figure.';
comment on column meta.figure.row_key is 'Its row in that view.';
comment on column meta.figure.column_name is 'Its column in that view.';
comment on column meta.figure.value is 'The figure.';

create table meta.figure_change (
    load_id integer not null,
    site varchar not null,
    year integer not null,
    view_name varchar not null,
    row_key varchar not null,
    column_name varchar not null,
    old_value double,
    new_value double
);
comment on table meta.figure_change is 'A headline figure that a change moved.';
comment on column meta.figure_change.load_id is 'The entry in meta.load.';
comment on column meta.figure_change.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.figure_change.year is 'Year of the season.';
comment on column meta.figure_change.view_name is 'View that holds the figure.';
comment on column meta.figure_change.row_key is 'Its row in that view.';
comment on column meta.figure_change.column_name is 'Its column in that view.';
comment on column meta.figure_change.old_value is 'The figure before; NULL where it is new.';
comment on column meta.figure_change.new_value is 'The figure after; NULL where it is gone.';

-- Replaced rows are kept in twins of their tables, for diff and undo.
create table meta.replaced_season as
select
    *,
    load_id as replaced_by
from season;

create table meta.replaced_weir_daily as
select
    *,
    load_id as replaced_by
from weir_daily;

create table meta.replaced_capture_event as
select
    *,
    load_id as replaced_by
from capture_event;

create table meta.replaced_interview as
select
    *,
    load_id as replaced_by
from interview;

create table meta.replaced_asl_sample as
select
    *,
    load_id as replaced_by
from asl_sample;

create table meta.replaced_otolith as
select
    *,
    load_id as replaced_by
from otolith;

create table meta.replaced_fishery_day as
select
    *,
    load_id as replaced_by
from fishery_day;

create table meta.replaced_visual_survey as
select
    *,
    load_id as replaced_by
from visual_survey;

create table meta.replaced_water_daily as
select
    *,
    load_id as replaced_by
from water_daily;

create table meta.replaced_annual_record as
select
    *,
    load_id as replaced_by
from annual_record;

create table meta.replaced_correction as
select
    *,
    load_id as replaced_by
from correction;

create table meta.replaced_finding as
select
    *,
    load_id as replaced_by
from meta.finding;

create table meta.replaced_season_folder as
select
    *,
    null::integer as replaced_by
from meta.season_folder;
