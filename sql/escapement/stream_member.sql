-- The streams of each sum: those that season.toml lists or, by default, the streams with a
-- mark-recapture study in one sum and those with a curve of visual counts in another.
-- Grain: site, year, species, name, study.
-- Stored: season
-- Column name: Name of the sum.
-- Column listed: Streams that season.toml lists for the sum; NULL for a default sum.
-- Column studied_streams: Streams of the species that have a mark-recapture study.
with declared as (
    select
        site,
        year,
        total.name,
        unnest(total.studies) as study,
        len(total.studies) as listed
    from (
        select
            site,
            year,
            unnest(from_json(
                settings -> '$.escapement.sum', '[{"name": "varchar", "studies": "varchar[]"}]'
            )) as total
        from season
    ) as listed_sum
),

stream as (
    select
        *,
        count(*) filter (preferred and covers = 'stream' and method <> 'auc')
            over (partition by site, year, species)
            as studied_streams
    from spawner_figure
),

member as (
    select
        stream.*,
        declared.name,
        declared.listed
    from stream
    inner join declared using (site, year, study)
    where stream.preferred

    union all by name

    select
        *,
        if(method = 'auc', 'surveyed streams', 'all streams') as name
    from stream
    anti join declared using (site, year)
    where covers = 'stream' and (preferred or method = 'auc')
)

select * from member
qualify count(*) over (partition by site, year, species, name) > 1 or listed is not null
