-- The weeks by which age samples are weighted. A week with passage and no aged fish joins the
-- nearest week that has both, or the earlier of two as near. Only seasons with dated, aged
-- escapement samples are here, and none is weighted if a weir tally spans weeks.
-- Grain: site, year, species, week_start.
-- Stored: season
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
        end as stratum
    from totals
    window season as (partition by site, year, species)
)

select
    joined.site,
    joined.year,
    joined.species,
    joined.week_start,
    joined.stat_week,
    joined.passage,
    joined.aged,
    joined.stratum,
    if(joined.stratum is null, null, sum(joined.passage) over same_stratum) as stratum_passage,
    case
        when joined.stratum is null or joined.aged = 0 then null
        -- A trap's count is not the size of the population that its samples stand for.
        when not setting.whole_run then 0
        else least(joined.aged / stratum_passage, 1)
    end as sampling_fraction,
    case
        when joined.stratum != joined.week_start
            then format(
                'Week {} had passage and no aged fish, and joins week {}.',
                joined.stat_week, arg_max(joined.stat_week, joined.aged) over same_stratum
            )
        when joined.aged = 1 and stratum_passage > 1
            then format(
                'Week {} has one aged fish, so the standard errors are understated.',
                joined.stat_week
            )
        when
            joined.aged between 2 and 9 and sampling_fraction < 0.01
            and stratum_passage > 0.1 * sum(joined.passage) over same_season
            then format(
                'Week {} has only {} aged fish, which stand for over a tenth of the passage.',
                joined.stat_week, joined.aged
            )
        when joined.aged > 0 and joined.stratum is null
            then format(
                'Week {} has no passage of its own to weight its {} aged fish by.',
                joined.stat_week, joined.aged
            )
    end as note
from joined
inner join weir_setting as setting on joined.site = setting.site and joined.year = setting.year
window
    same_season as (partition by joined.site, joined.year, joined.species),
    same_stratum as (partition by joined.site, joined.year, joined.species, joined.stratum)
