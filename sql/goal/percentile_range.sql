-- The percentile approach of Clark et al. (2014), as Joy et al. (2021, ADF&G Fishery Manuscript
-- 21-02) give it: contrast and the kind of count pick two percentiles of the past spawners. An
-- unknown kind takes the percentiles for surveys. percentile_goal has the result.
-- Grain: site, year, species.
-- Stored: site
-- Column rate_is_known: True where half the years have a harvest rate, or the broods give one.
-- Column too_few: True for fewer than 5 years.
-- Column too_harvested: True for a mean harvest rate of 0.40 or more.
-- Column too_alike: True for surveys whose contrast is 4 or less.
-- Column applies: True where none of those three is.
with series as (
    select
        site,
        year,
        species,
        min(brood_year) as first_year,
        max(brood_year) as last_year,
        count(*)::integer as years,
        list(spawners order by spawners) as escapements,
        max(spawners) / nullif(min(spawners), 0) as contrast,
        avg(harvest_rate order by brood_year) as yearly_rate,
        2 * count(harvest_rate) >= count(*) as mostly_rated,
        -- Over many broods, the returns that did not spawn were caught.
        if(
            count(*) filter (returns > 0) >= 5 and any_value(setting.measure) <> 'escapement',
            1 - least(
                sum(spawners order by brood_year) filter (returns > 0)
                / nullif(sum(returns order by brood_year), 0), 1
            ),
            null
        ) as brood_rate,
        -- An expanded figure may be a filled weir count or a survey, so it has no say.
        count(*) filter (escapement_method is distinct from 'expanded') / 2 as half,
        count(*) filter (count_kind_of(escapement_method) = 'weir or tower') as counts,
        count(*) filter (count_kind_of(escapement_method) = 'aerial or foot') as surveys,
        any_value(setting.counted_by) as counted_by,
        bool_or(confidential) as confidential
    from review_year
    inner join review_setting as setting using (site, year, species)
    where in_review and spawners is not null
    group by site, year, species
    having count(*) > 1
),

tiered as (
    select
        *,
        case
            when counted_by in ('weir', 'tower') then 'weir or tower'
            when counted_by is not null or surveys > half then 'aerial or foot'
            when counts > half then 'weir or tower'
        end as count_kind,
        coalesce(if(mostly_rated, yearly_rate, null), brood_rate, yearly_rate) as harvest_rate,
        -- A year with no spawners makes the contrast endless.
        case
            when contrast <= 8 then [5, 65]
            when count_kind = 'weir or tower' then [15, 65]
            else [20, 60]
        end as tier
    from series
)

select
    site,
    year,
    species,
    list_aggregate(escapements, 'quantile_cont', [0.05, 0.15, 0.2])[
        list_position([5, 15, 20], tier[1])
    ] as goal_low,
    list_aggregate(escapements, 'quantile_cont', [0.6, 0.65])[list_position([60, 65], tier[2])]
        as goal_high,
    tier[1] as low_percentile,
    tier[2] as high_percentile,
    first_year,
    last_year,
    years,
    contrast,
    count_kind,
    harvest_rate,
    confidential,
    mostly_rated or brood_rate is not null as rate_is_known,
    years < 5 as too_few,
    coalesce(round(harvest_rate, 9) >= 0.4, false) as too_harvested,
    coalesce(contrast <= 4 and count_kind = 'aerial or foot', false) as too_alike,
    not too_few and not too_harvested and not too_alike as applies
from tiered
