-- The season's fish by stage, run, origin and what was done with them. Smolts and kelts are only
-- here, whichever way they were going.
-- Grain: site, year, species, stage, run, origin, disposition.
-- Column disposition: passed, broodstock, killed, returned or moved.
-- Column fish: Fish of the group.
-- Column se: Their standard error; NULL for a census.
-- Column share: Their share of the fish of that species and stage.
with records as (
    select
        site,
        year,
        species,
        stage,
        run,
        origin,
        if(count_type = 'mortality', 'killed', disposition) as disposition,
        date,
        end_date,
        count,
        se * se as variance
    from weir_daily
    where
        count_type in ('counted', 'estimated')
        or (stage in ('smolt', 'kelt') and count_type in ('downstream', 'mortality'))

    union all by name

    select
        site,
        year,
        species,
        -- The fish that were taken out of a sampled count have groups of their own.
        if(is_sampled, stage, 'adult') as stage,
        if(is_sampled, date, null) as date,
        if(is_sampled, count, -count) as count,
        variance
    from weir_record
    where (is_sampled and is_passage) or count_type = 'removed'

    union all by name

    select
        site,
        year,
        species,
        stage,
        date,
        estimate as count,
        variance
    from passage_day
    where stage <> 'adult'
),

grouped as (
    select
        site,
        year,
        species,
        stage,
        run,
        origin,
        coalesce(disposition, 'passed') as disposition,
        sum(count order by count) as fish,
        sqrt(sum(variance order by variance)) as se,
        min(date) filter (count <> 0) as first_date,
        max(coalesce(end_date, date)) filter (count <> 0) as last_date
    from records
    group by all
    having bool_or(count <> 0)
)

select
    *,
    fish / nullif(sum(fish) over (partition by site, year, species, stage), 0) as share
from grouped
