-- The files that a year's stored rows were read from, for the colophon.
-- Grain: site, year, load_id, file, sha256, table_name.
-- Column file: The file, after the site and year of its season folder.
-- Column sha256: SHA-256 of the file as it was loaded.
-- Column loaded_at: When it was loaded, in UTC.
-- Column table_name: The table that it fed. Another year's folder may have brought annual_record.
with record as (
    select
        site,
        year,
        load_id,
        source_file,
        'season' as table_name
    from season
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'weir_daily' as table_name
    from weir_daily
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'passage_count' as table_name
    from passage_count
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'water_daily' as table_name
    from water_daily
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'capture_event' as table_name
    from capture_event
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'interview' as table_name
    from interview
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'fishery_day' as table_name
    from fishery_day
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'asl_sample' as table_name
    from asl_sample
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'otolith' as table_name
    from otolith
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'visual_survey' as table_name
    from visual_survey
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'correction' as table_name
    from correction
    union all
    select
        site,
        year,
        load_id,
        source_file,
        'annual_record' as table_name
    from annual_record
)

select distinct
    record.site,
    record.year,
    record.load_id,
    load.loaded_at,
    coalesce(file.site || '-' || file.year || '/', '') || file.source_file as file,
    file.sha256,
    file.source_file,
    record.table_name
from (select distinct * from record) as record
inner join meta.load on record.load_id = load.load_id
inner join meta.load_file as file
    on
        record.load_id = file.load_id and record.source_file = file.source_file
        and coalesce(record.site = file.site, true)
        and (record.table_name = 'annual_record' or coalesce(record.year = file.year, true))
