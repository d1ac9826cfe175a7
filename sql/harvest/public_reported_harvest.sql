-- The reported catch that annual_record gives for parts of a year, with periods of few parties
-- merged. A catch that does not say how many were interviewed counts as one party. The figures are
-- withheld where the interviews give the species by date, as the two could be subtracted.
-- Grain: site, year, species, start_date.
with periods as (
    select
        site,
        year,
        start_date,
        max(coalesce(end_date, start_date)) as end_date,
        max(value) filter (where quantity = 'parties_interviewed')::bigint as parties_interviewed,
        max(value) filter (where quantity = 'parties_missed')::bigint as parties_missed,
        list({ 'species': species, 'fish': value }) filter (where quantity = 'reported_harvest')
            as catches,
        -- Fish with no parties stated must not pass for a period in which nobody fished.
        greatest(parties_interviewed, bool_or(quantity = 'reported_harvest' and value > 0)::integer)
            as interviews
    from annual_record
    where
        quantity in ('parties_interviewed', 'parties_missed', 'reported_harvest')
        and start_date is not null
    group by site, year, start_date
),

around as (
    select
        periods.*,
        coalesce(setting.min_parties, 3) as min_parties,
        list(periods.interviews) over (
            season order by periods.start_date rows between unbounded preceding and 1 preceding
        ) as earlier,
        sum(periods.interviews) over (season order by periods.start_date desc) as remaining
    from periods
    left join harvest_setting as setting
        on periods.site = setting.site and periods.year = setting.year
    window season as (partition by periods.site, periods.year)
),

numbered as (
    select
        *,
        count(*) filter (where opens_block(earlier, remaining, min_parties))
            over (partition by site, year order by start_date) as block
    from around
),

blocks as (
    select
        site,
        year,
        min(start_date) as start_date,
        max(end_date) as end_date,
        count(*) > 1 as merged,
        sum(parties_interviewed)::bigint as parties_interviewed,
        sum(parties_missed)::bigint as parties_missed,
        min(min_parties) as min_parties,
        unnest(flatten(list(
            list_transform(catches, lambda c: struct_insert(c, interviews := interviews))
        ))) as catch
    from numbered
    group by site, year, block
),

by_species as (
    select
        * exclude (catch),
        catch['species'] as species,
        sum(catch['fish']) as reported,
        sum(catch['interviews']) as interviews
    from blocks
    group by all
),

dated_records as (
    select
        site,
        year,
        species,
        max(day_block) > 1 as by_date
    from harvest_time_block
    group by site, year, species
)

select
    blocks.site,
    blocks.year,
    blocks.species,
    blocks.start_date,
    blocks.end_date,
    stat_week(blocks.start_date) as first_week,
    stat_week(blocks.end_date) as last_week,
    blocks.merged,
    blocks.parties_interviewed,
    blocks.parties_missed,
    bool_or(blocks.interviews between 1 and blocks.min_parties - 1)
        over (partition by blocks.site, blocks.year, blocks.species)
    or (dated_records.by_date is true and blocks.min_parties > 1) as withheld,
    if(withheld, null, blocks.reported) as reported
from by_species as blocks
left join dated_records
    on
        blocks.site = dated_records.site and blocks.year = dated_records.year
        and blocks.species = dated_records.species
