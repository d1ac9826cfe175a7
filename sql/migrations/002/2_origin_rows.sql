-- The origins of the rows already stored. Format 1 kept each season's folder and its moves, but
-- not the path of a file loaded alone. Each file of a load is listed for each table that it may
-- have fed; the rows themselves say which it did.
insert into meta.origin
with folders as (
    select * from meta.replaced_season_folder
    union all by name
    select * from meta.season_folder
)

select
    fed.load_id,
    fed.site,
    fed.year,
    fed.table_name,
    file.source_file,
    folders.folder || '/' || file.source_file as path,
    folders.folder,
    file.year as folder_year,
    fed.load_id as first_load_id,
    fed.site as first_site
from meta.load_slice as fed
inner join meta.load_file as file
    on
        fed.load_id = file.load_id
        and coalesce(fed.site = file.site, true)
        and (fed.table_name = 'annual_record' or coalesce(fed.year = file.year, true))
left join folders
    on
        file.site = folders.site and file.year = folders.year
        and coalesce(fed.load_id < folders.replaced_by, true)
where
    fed.rows_added > 0
    and fed.table_name not in ('season', 'correction', 'finding')
    and file.source_file != 'season.toml'
-- Where several folders of a load had a history file of one name, the nearest later one is taken.
qualify
    row_number() over (
        partition by fed.load_id, fed.site, fed.year, fed.table_name, file.source_file
        order by file.year < fed.year, abs(file.year - fed.year), folders.replaced_by
    ) = 1;
