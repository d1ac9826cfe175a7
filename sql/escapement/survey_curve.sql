-- The peak count of each surveyed stream, and its escapement by area under the curve: trapezoid
-- fish-days / (stream life x observer efficiency). A curve that starts or ends above zero reaches
-- zero one stream life further out, unless season.toml says to add no tails.
-- Grain: site, year, species, stream.
-- Stored: season
-- Column first_live: Live fish on the first survey.
-- Column last_live: Live fish on the last survey.
-- Column longest_gap: Most days between two counts while the run was on.
-- Column is_peak: True where the curve gives fewer fish than the peak, which is then the estimate.
-- Column efficiency_given: True where season.toml gives an observer efficiency.
with step as (
    select
        *,
        date - lag(date) over counts as gap,
        live + lag(live) over counts as at_both_ends,
        gap * at_both_ends / 2 as fish_days,
        max(live) over same_stream as peak,
        -- A gap between low counts may still hide a wave, if there were many both before and after.
        least(
            max(live) over (counts rows between unbounded preceding and 1 preceding),
            max(live) over (counts rows between current row and unbounded following)
        ) as either_side
    from survey_count
    window
        same_stream as (partition by site, year, species, stream),
        counts as (partition by site, year, species, stream, live is null order by date)
),

curve as (
    select
        site,
        year,
        species,
        stream,
        min(stream_name) as stream_name,
        count(live) as surveys,
        min(date) as first_date,
        max(date) as last_date,
        max(live) as peak_live,
        first(date order by live desc, date asc) filter (live is not null) as peak_date,
        max(if(live is null, dead, live + coalesce(dead, 0))) as peak_total,
        arg_min(live, date) as first_live,
        arg_max(live, date) as last_live,
        max(gap) filter (greatest(at_both_ends, either_side) > peak / 10) as longest_gap,
        sum(fish_days order by date) as fish_days
    from step
    group by all
),

-- The settings that apply, the most particular first: the stream's, its species', the season's.
applicable as (
    select
        curve.*,
        season.species as target,
        season.settings ->> '$.survey.tails' as tails,
        list_filter(
            from_json(
                json_array(season.settings -> 'survey'),
                '[{"stream_life": "double", "stream_life_se": "double",
                   "observer_efficiency": "double", "observer_efficiency_se": "double"}]'
            ),
            lambda own: curve.species = season.species
        ) as general,
        list_filter(
            from_json(
                season.settings -> '$.survey.stream',
                '[{"name": "varchar", "species": "varchar",
                   "stream_life": "double", "stream_life_se": "double",
                   "observer_efficiency": "double", "observer_efficiency_se": "double"}]'
            ),
            lambda own: coalesce(own.species, season.species) = curve.species
        ) as particular,
        list_filter(particular, lambda own: own.name in (curve.stream, curve.stream_name))
        || list_filter(particular, lambda own: own.name is null) as own_settings
    from curve
    inner join season using (site, year)
),

expanded as (
    select
        *,
        list_filter(own_settings, lambda own: own.stream_life is not null)[1] as life,
        list_filter(own_settings, lambda own: own.observer_efficiency is not null)[1] as seen,
        coalesce(life['stream_life'], general[1].stream_life) as stream_life,
        if(life is null, general[1].stream_life_se, life['stream_life_se']) as stream_life_se,
        coalesce(seen['observer_efficiency'], general[1].observer_efficiency) as stated_efficiency,
        if(seen is null, general[1].observer_efficiency_se, seen['observer_efficiency_se'])
            as efficiency_se,
        coalesce(stated_efficiency, 1) as observer_efficiency,
        if(tails = 'none', 0, (first_live + last_live) * stream_life / 2) as tail_fish_days,
        (fish_days + tail_fish_days) / (stream_life * observer_efficiency) as area_estimate,
        peak_live / observer_efficiency as least_present,
        if(area_estimate < least_present, least_present, area_estimate) as estimate,
        -- Stream life cancels out of the tails.
        case
            when coalesce(stream_life_se, efficiency_se) is not null
                then sqrt(
                    pow(fish_days / observer_efficiency * coalesce(stream_life_se, 0), 2)
                    / pow(stream_life, 4)
                    + pow(estimate * coalesce(efficiency_se, 0) / observer_efficiency, 2)
                )
        end as se,
        se / nullif(estimate, 0) as cv,
        exp(1.959964 * sqrt(ln(1 + cv * cv))) as spread
    from applicable
)

select
    site,
    year,
    species,
    stream,
    stream_name,
    surveys,
    first_date,
    last_date,
    peak_live,
    peak_date,
    peak_total,
    fish_days,
    tail_fish_days,
    stream_life,
    observer_efficiency,
    estimate,
    se,
    cv,
    estimate / spread as ci_low,
    estimate * spread as ci_high,
    first_live,
    last_live,
    longest_gap,
    area_estimate < least_present as is_peak,
    stated_efficiency is not null as efficiency_given
from expanded
