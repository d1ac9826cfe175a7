-- The harvest survey's sample: each party (or tally of parties) by species, with its stratum and
-- weight, and each open day as a row of no parties, so that a sampled day without fishing is zero.
-- Parties on an open day are sampled in two stages within its week; all others in one, by gear.
-- Grain: site, year, species, and party or open day.
-- Stored: season
-- Column party: Number of the party within its season; NULL for an open day.
-- Column date: Day fished or open; the first day, for a tally.
-- Column end_date: The same day, or the last day of a tally.
-- Column hours: Hours fished; NULL where unknown.
with catches as (
    select
        site,
        year,
        party,
        species,
        sum(harvest) as harvest
    from interview
    group by all
),

parties as (
    select
        site,
        year,
        party,
        min(date) as date,
        max(coalesce(end_date, date)) as end_date,
        min(fishery) as fishery,
        coalesce(min(gear), 'unknown') as gear,
        bool_or(interviewed) as interviewed,
        max(n_parties) as n_parties,
        max(hours) as hours
    from interview
    group by site, year, party
),

placed as (
    select
        parties.*,
        min(fishery_day.date) filter (where fishery_day.sampled) as sample_day,
        min(fishery_day.date) as open_day
    from parties
    left join fishery_day
        on
            parties.site = fishery_day.site and parties.year = fishery_day.year
            and fishery_day.date between parties.date and parties.end_date
    group by all
),

entries as (
    select
        * exclude (n_parties, open_day),
        week_start(coalesce(sample_day, open_day)) as stratum_week,
        -- On a day that was not sampled nobody counted the parties, so these stand for nothing.
        if(open_day is not null and sample_day is null, n_parties, 0) as parties_left_out,
        n_parties - parties_left_out as parties,
        0 as days_open,
        0 as days_sampled
    from placed
    union all by name
    select
        site,
        year,
        date,
        date as end_date,
        if(bool_or(sampled), date, null) as sample_day,
        week_start(date) as stratum_week,
        0 as parties_left_out,
        0 as parties,
        1 as days_open,
        bool_or(sampled)::integer as days_sampled
    from fishery_day
    group by site, year, date
),

-- Open days alone are no survey: the interviews may be still to come.
surveyed_species as (
    select distinct
        site,
        year,
        species
    from interview
),

-- An interviewed party that lists other species and not this one caught none of it.
by_species as (
    select
        entries.* exclude (hours),
        surveyed.species,
        catches.species is not null as species_listed,
        case
            when entries.parties = 0 or not entries.interviewed then null
            when not species_listed then 0
            else catches.harvest
        end::bigint as fish,
        if(entries.parties = 0, null, entries.hours) as hours,
        if(entries.stratum_week is null, entries.gear, null) as stratum_gear,
        if(fish is null, 0, entries.parties) as parties_interviewed,
        if(entries.interviewed and fish is null, entries.parties, 0) as parties_blank,
        if(fish is null, coalesce(catches.harvest, 0), 0)::bigint as set_aside
    from entries
    inner join surveyed_species as surveyed
        on entries.site = surveyed.site and entries.year = surveyed.year
    left join catches
        on
            entries.site = catches.site and entries.year = catches.year
            and entries.party = catches.party and surveyed.species = catches.species
),

within_days as (
    select
        *,
        sum(parties) over unit / nullif(sum(parties_interviewed) over unit, 0) as party_weight,
        sum(parties) over unit
        / nullif(sum(parties) filter (where hours is not null) over unit, 0) as party_hours_weight
    from by_species
    window unit as (partition by site, year, species, stratum_week, stratum_gear, sample_day)
)

select
    site,
    year,
    species,
    party,
    date,
    end_date,
    fishery,
    gear,
    stratum_week,
    stratum_gear,
    sample_day,
    days_open,
    days_sampled,
    parties,
    parties_interviewed,
    parties_left_out,
    parties_blank,
    fish as harvest,
    set_aside,
    hours,
    species_listed,
    party_weight,
    party_hours_weight,
    coalesce(sum(days_open) over stratum / nullif(sum(days_sampled) over stratum, 0), 1)
        as day_weight,
    -- The last factor gives the week's mean to the parties of a day with no interview.
    party_weight * day_weight * sum(parties) over stratum
    / sum(parties) filter (where party_weight is not null) over stratum as weight,
    party_hours_weight * day_weight * sum(parties) over stratum
    / sum(parties) filter (where party_hours_weight is not null) over stratum as hours_weight
from within_days
window stratum as (partition by site, year, species, stratum_week, stratum_gear)
