-- Each party, tally or known total in its place on the calendar, and each open day as a row of the
-- parties that were counted and have no record of their own. A party belongs to the calendar of
-- its fishery and stratum; one that has no open day there is in no calendar's stratum.
-- Grain: site, year, entry.
-- Stored: season
-- Column party: Number of the party within its season; NULL for an open day.
-- Column date: Day fished or open; the first day, for a tally.
-- Column end_date: The same day, or the last day of a tally.
-- Column hours: Hours fished; NULL where unknown.
-- Column entry: A name for the party or the open day.
-- Column finished: False where the party was still fishing when interviewed.
-- Column is_ambiguous: True where the party fits the sampled days of several calendars.
-- Column has_calendar: True where the party's fishery and stratum have open days on record.
-- Column parties_over_count: Parties on record beyond those that the calendar says were counted.
-- Column scope: Fishery, gear, stratum and side of the weir, each NULL where not recorded. An open
--   day has those that all the parties of its calendar share, and * where they differ.
with parties as (
    select
        site,
        year,
        party,
        min(date) as date,
        max(coalesce(end_date, date)) as end_date,
        min(fishery) as fishery,
        coalesce(min(gear), 'unknown') as gear,
        lower(min(stratum)) as own_stratum,
        bool_or(interviewed) as interviewed,
        max(n_parties) as n_parties,
        max(hours) as hours,
        coalesce(bool_and(trip_finished), true) as finished,
        coalesce(bool_or(above_weir), false) as above_weir,
        coalesce(bool_or(is_total), false) as is_total,
        [
            lower(min(fishery)), min(gear), lower(min(stratum)), bool_or(above_weir)::varchar
        ] as scope
    from interview
    group by site, year, party
),

days as materialized (
    select * from harvest_calendar
),

fits as (
    select
        parties.*,
        days.stratum as day_stratum,
        days.own_stratum as day_own_stratum,
        days.stratum_week,
        days.date as day,
        days.date between parties.date and parties.end_date as is_open,
        is_open and days.sampled as is_sampled,
        (days.fishery is not null)::integer + (days.own_stratum is not null)::integer as closeness
    from parties
    left join days
        on
            parties.site = days.site and parties.year = days.year and not parties.is_total
            and coalesce(lower(parties.fishery) = days.fishery, true)
            and coalesce(
                names_within(parties.own_stratum, days.own_stratum)
                or names_within(days.own_stratum, parties.own_stratum), true
            )
),

placed as (
    select
        * exclude (
            day_stratum, day_own_stratum, stratum_week, day, is_open, is_sampled, closeness,
            n_parties
        ) replace (
            -- A party that names only its area takes the type of day from the calendar.
            if(
                is_open and names_within(own_stratum, day_own_stratum), day_own_stratum, own_stratum
            ) as own_stratum
        ),
        day is not null as has_calendar,
        case when is_total then 'known totals' when is_open then day_stratum else own_stratum end
            as stratum,
        if(is_open, stratum_week, null) as stratum_week,
        if(is_sampled, day, null) as sample_day,
        -- On a day that was not sampled nobody counted the parties, so these stand for nothing.
        if(is_open and not is_sampled, n_parties, 0) as parties_left_out,
        n_parties - parties_left_out as parties,
        count(distinct day_stratum) filter (is_sampled) over same_party > 1 as is_ambiguous
    from fits
    window same_party as (partition by site, year, party)
    qualify row_number() over (
        same_party order by is_sampled desc, is_open desc, closeness desc, day asc, day_stratum asc
    ) = 1
),

on_record as (
    select
        site,
        year,
        coalesce(stratum, '') as calendar,
        list(struct_pack(sample_day, parties)) as records,
        list(distinct scope) as scopes
    from placed
    where stratum_week is not null
    group by all
),

open_days as (
    select
        days.*,
        days.parties - coalesce(list_sum(list_transform(
            on_record.records, lambda r: if(r['sample_day'] = days.date, r['parties'], 0)
        )), 0) as unrecorded,
        [days.fishery, null, days.own_stratum, null] as named,
        list_transform(
            [1, 2, 3, 4],
            lambda part: list_distinct(list_transform(on_record.scopes, lambda s: s[part]))
        ) as kinds
    from days
    left join on_record
        on
            days.site = on_record.site and days.year = on_record.year
            and coalesce(days.stratum, '') = on_record.calendar
    where days.entered
)

select
    *,
    party::varchar as entry,
    0 as days_open,
    0 as days_sampled
from placed
union all by name
select
    site,
    year,
    concat(date, ' ', stratum) as entry,
    date,
    date as end_date,
    if(unrecorded > 0, fishery, null) as fishery,
    if(unrecorded > 0, 'unknown', null) as gear,
    false as interviewed,
    true as finished,
    false as is_total,
    stratum,
    stratum_week,
    if(sampled, date, null) as sample_day,
    0 as parties_left_out,
    greatest(unrecorded, 0)::integer as parties,
    greatest(-unrecorded, 0)::integer as parties_over_count,
    1 as days_open,
    sampled::integer as days_sampled,
    list_transform(
        [1, 2, 3, 4],
        lambda part: coalesce(named[part], if(len(kinds[part]) > 1, '*', kinds[part][1]))
    ) as scope
from open_days
