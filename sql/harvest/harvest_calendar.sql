-- The open days of each fishery and stratum. Days are stratified by week, unless the user names
-- their stratum. Two or more sampled days with no record at the end of the calendar are taken as
-- scheduled and not yet entered, and so is every day from the first of them, unless season.toml
-- says that the season is finished.
-- Grain: site, year, stratum, date.
-- Column fishery: The fishery that was open; NULL for every fishery.
-- Column sampled: True where the crew counted the parties that day, or was to.
-- Column entered: False for a day whose interviews seem still to come.
-- Column parties: Parties that were counted apart from the interviews.
with latest as (
    select
        site,
        year,
        max(coalesce(end_date, date)) as last_interview
    from interview
    group by all
),

days as (
    select
        site,
        year,
        date,
        lower(fishery) as fishery,
        lower(stratum) as own_stratum,
        bool_or(sampled) as visited,
        max(parties) as counted
    from fishery_day
    group by all
),

judged as (
    select
        *,
        -- Where days without interviews have nothing but zeros, those stand for blanks.
        visited or coalesce(
            counted is not null and max(counted) filter (not visited) over same_season > 0, false
        ) as sampled,
        greatest(last_interview, max(date) filter (counted > 0) over same_season) as last_record,
        sampled and counted is null and date > last_record as is_awaited
    from days
    left join latest using (site, year)
    window same_season as (partition by site, year)
)

select
    site,
    year,
    date,
    sampled,
    coalesce((season.settings ->> 'finished')::boolean, false)
    or count(distinct date) filter (is_awaited) over same_season < 2
    or date < min(date) filter (is_awaited) over same_season as entered,
    fishery,
    own_stratum,
    nullif(concat_ws(', ', fishery, own_stratum), '') as stratum,
    week_start(if(
        own_stratum is null or (season.settings ->> '$.harvest.strata_by_week')::boolean,
        date, min(date) over (partition by site, year, fishery, own_stratum)
    )) as stratum_week,
    if(sampled, counted, null) as parties
from judged
inner join season using (site, year)
window same_season as (partition by site, year)
