-- Signs that interviews are missing from a harvest survey, for the rules of harvest_caveat.
-- Grain: site, year, species.
-- Column days_on_record: Days that an interview or a tally covers.
-- Column days_in_span: Days from the first of those to the last.
-- Column records_missed: True where any party is on record as missed.
-- Column looks_whole: True where missed parties are on record, and so are 70% of the days and, over
--   a week or more, every day of the week.
-- Column empty_days: Sampled days with no record, whose nearest days with one had five parties or
--   more.
-- Column parties_expected: Parties that those days would have had, going by the quieter neighbor.
-- Column beyond_calendar: Parties dated before the calendar's first day or after its last.
-- Column days_said_closed: Open days with no sample, whose comment says that they were closed.
-- Column files_without_species: Files with no entry for the species, from days when it was caught,
--   where another file enters its zeros.
-- Column parties_not_asked: Interviewed parties in those files on those days.
with records as materialized (
    select * from interview
    where is_total is not true
),

covered as materialized (
    select
        *,
        unnest(generate_series(date, coalesce(end_date, date), interval 1 day))::date as day
    from records
),

fished as (
    select
        site,
        year,
        count(distinct day) as days_on_record,
        max(day) - min(day) + 1 as days_in_span,
        bool_or(not interviewed) as records_missed,
        records_missed and days_on_record >= 0.7 * days_in_span
        and (days_in_span < 7 or count(distinct dayofweek(day)) = 7) as looks_whole
    from covered
    group by site, year
),

days_entered as (
    select distinct
        site,
        year,
        day as date,
        true as has_interview
    from covered
),

sampled_days as (
    select
        site,
        year,
        stratum,
        sample_day as date,
        sum(parties) as parties
    from harvest_entry
    where sample_day is not null
    group by all
),

neighbors as (
    select
        site,
        year,
        date,
        has_interview is null and calendar.parties is null as is_empty,
        if(is_empty, null, sampled_days.parties) as known,
        last_value(known ignore nulls) over (same_calendar order by date) as earlier,
        least(earlier, last_value(known ignore nulls) over (same_calendar order by date desc))
            as expected
    from sampled_days
    inner join harvest_calendar as calendar using (site, year, date)
    left join days_entered using (site, year, date)
    where sampled_days.stratum is not distinct from calendar.stratum
    window same_calendar as (partition by site, year, calendar.stratum)
),

empty as (
    select
        site,
        year,
        list(distinct date order by date) as empty_days,
        -- A fishery builds up from nothing, so its opening days would have had fewer.
        sum(if(earlier is null, expected / 2, expected)) as parties_expected
    from neighbors
    where is_empty and expected >= 5
    group by all
),

placed as (
    select
        *,
        min(date) filter (days_open > 0) over (partition by site, year) as first_open,
        max(date) filter (days_open > 0) over (partition by site, year) as last_open
    from harvest_entry
),

beyond as (
    select
        site,
        year,
        sum(parties) as beyond_calendar
    from placed
    where has_calendar and (end_date < first_open or date > last_open)
    group by all
),

closed as (
    select
        site,
        year,
        count(distinct date) as days_said_closed
    from fishery_day
    anti join days_entered using (site, year, date)
    where
        not sampled and regexp_matches(
            lower(comment), '^\W*((fishery|fishing|season) (is |was )?)?clos(ed|ure)\b|\beo clos'
        )
    group by all
),

listed as (
    select
        site,
        year,
        species,
        list(distinct concat(source_file, source_sheet)) as files,
        list(distinct coalesce(gear, '')) filter (harvest > 0) as gears,
        min(date) filter (harvest > 0) as first_caught,
        max(date) filter (harvest > 0) as last_caught,
        bool_or(harvest = 0) as has_zeros
    from records
    group by all
),

not_asked as (
    select
        site,
        year,
        listed.species,
        list(distinct source_file order by source_file) as files_without_species,
        count(distinct party) as parties_not_asked
    from listed
    inner join records using (site, year)
    where
        has_zeros and interviewed and date between first_caught and last_caught
        and list_contains(gears, coalesce(gear, ''))
        and not list_contains(files, concat(source_file, source_sheet))
    group by all
)

select
    site,
    year,
    species,
    days_on_record,
    days_in_span,
    records_missed,
    looks_whole,
    empty_days,
    parties_expected,
    beyond_calendar,
    days_said_closed,
    files_without_species,
    parties_not_asked
from listed
inner join fished using (site, year)
left join empty using (site, year)
left join beyond using (site, year)
left join closed using (site, year)
left join not_asked using (site, year, species)
