-- The weeks by which age samples are weighted. A week with passage and no aged fish joins the
-- nearest week that has both, or the earlier of two as near. A thin week is then merged with the
-- next, or the last with the one before, until the stratum has ten aged fish. Thin is under five,
-- or under ten and under 1% of the fish that they stand for. Only seasons with dated, aged
-- escapement samples are here, and none is weighted if a weir tally spans weeks.
-- Grain: site, year, species, week_start.
-- Stored: season
-- Column is_thin: True where the week has aged fish, but too few to stand alone.
-- Column stratum_aged: Aged fish of the week's stratum.
with weeks as (
    select
        site,
        year,
        species,
        week_start(date) as week_start,
        date,
        n_fish as aged
    from asl_sample
    where source = 'escapement' and age is not null and date is not null and n_fish > 0
    union all by name
    select
        site,
        year,
        species,
        week_start,
        start_date as date,
        total as passage,
        in_tally,
        0 as aged
    from weir_week
),

totals as (
    select
        site,
        year,
        species,
        week_start,
        stat_week(min(date)) as stat_week,
        sum(passage) as passage,
        sum(aged)::bigint as aged,
        sum(passage) > 0 and sum(aged) > 0 as is_stratum,
        bool_or(bool_or(in_tally)) over season as has_tally
    from weeks
    group by site, year, species, week_start
    window season as (partition by site, year, species)
    qualify sum(sum(aged)) over season > 0
),

joined as (
    select
        *,
        max(if(is_stratum, week_start, null)) over (season order by week_start) as earlier,
        min(if(is_stratum, week_start, null)) over (season order by week_start desc) as later,
        case
            when has_tally or coalesce(passage, 0) = 0 then null
            when earlier is null or later - week_start < week_start - earlier then later
            else earlier
        end as nearest
    from totals
    window season as (partition by site, year, species)
),

credited as (
    select
        *,
        sum(passage) over (partition by site, year, species, nearest) as stands_for,
        nearest = week_start and aged < least(stands_for, greatest(5, least(10, stands_for / 100)))
            as is_thin,
        case when is_thin then aged when nearest = week_start then 10 else 0 end as credit
    from joined
),

around as (
    select
        *,
        list(credit) over (season order by week_start rows between unbounded preceding and 1 preceding)
            as credits_before,
        sum(credit) over (season order by week_start desc) as credit_left
    from credited
    window season as (partition by site, year, species)
),

blocks as (
    select
        *,
        count(*) filter (credit > 0 and opens_block(credits_before, credit_left, 10))
            over (partition by site, year, species order by nearest) as block
    from around
),

merged as (
    select
        *,
        if(nearest is null, null, min(nearest) over same_block) as stratum,
        sum(passage) filter (nearest is not null) over same_block as stratum_passage,
        sum(aged) filter (nearest is not null) over same_block as stratum_aged
    from blocks
    window same_block as (partition by site, year, species, block)
)

select
    site,
    year,
    species,
    week_start,
    stat_week,
    passage,
    aged,
    stratum,
    if(stratum is null, null, merged.stratum_passage) as stratum_passage,
    case
        when stratum is null or aged = 0 then null
        -- A trap's count is not the size of the population that its samples stand for.
        when not weir_setting.whole_run then 0
        else least(merged.stratum_aged / merged.stratum_passage, 1)
    end as sampling_fraction,
    coalesce(is_thin, false) as is_thin,
    if(stratum is null, null, merged.stratum_aged)::bigint as stratum_aged
from merged
inner join weir_setting using (site, year)
