-- Format 2: removals and renamings are changes too, and each load says where its rows came from.

-- DuckDB cannot alter a check constraint, so the table is made again.
create table meta.load_before as select * from meta.load;
drop table meta.load;

create table meta.load (
    load_id integer not null,
    action varchar not null check (
        action in ('load', 'confirm', 'remove', 'rename', 'undo', 'rebuild')
    ),
    loaded_at timestamp not null,
    loaded_by varchar not null,
    product_version varchar not null,
    options json not null,
    undoes integer,
    primary key (load_id)
);
comment on table meta.load is
'A change to the warehouse: a load, an undo, a rebuild, or one that reads no file.';
comment on column meta.load.load_id is 'Number of the change, from 1.';
comment on column meta.load.action is
'load, confirm, remove, rename, undo, or rebuild after the models changed.';
comment on column meta.load.loaded_at is 'When, in UTC.';
comment on column meta.load.loaded_by is 'Login name of the user.';
comment on column meta.load.product_version is 'Release that made the change.';
comment on column meta.load.options is 'Paths and options of the command.';
comment on column meta.load.undoes is 'For an undo, the change that it reversed.';

insert into meta.load select * from meta.load_before;
drop table meta.load_before;

create table meta.origin (
    load_id integer not null,
    site varchar not null,
    year integer not null,
    table_name varchar not null,
    source_file varchar not null,
    path varchar,
    folder varchar,
    folder_year integer,
    first_load_id integer not null,
    first_site varchar not null
);
comment on table meta.origin is 'Where a load found the rows that it stored in a season''s table.';
comment on column meta.origin.load_id is 'The entry in meta.load.';
comment on column meta.origin.site is 'Site key: lower case, digits and hyphens.';
comment on column meta.origin.year is 'Year of the rows.';
comment on column meta.origin.table_name is 'The table.';
comment on column meta.origin.source_file is 'The file, as its rows name it.';
comment on column meta.origin.path is
'The file, relative to the warehouse where possible; NULL where it is not known.';
comment on column meta.origin.folder is 'Its season folder; NULL for a file loaded alone.';
comment on column meta.origin.folder_year is 'Year of that folder.';
comment on column meta.origin.first_load_id is
'The load that read the file, which is not load_id once the site has been renamed.';
comment on column meta.origin.first_site is 'The site''s key in that load.';
