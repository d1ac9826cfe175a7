-- The harvest survey's sample: each party (or tally of parties) by species, with its stratum and
-- weight, and each open day as a row of no parties, so that a sampled day without fishing is zero.
-- Parties on an open day are sampled in two stages within its week; all others in one, by gear.
-- The macro party_weights gives the missed parties their catch and hours. A party that was still
-- fishing counts as missed.
-- Grain: site, year, species, and party or open day.
-- Stored: season
-- Column party: Number of the party within its season; NULL for an open day.
-- Column date: Day fished or open; the first day, for a tally.
-- Column end_date: The same day, or the last day of a tally.
-- Column above_weir: True where the party fished above the weir.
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
        max(hours) as hours,
        coalesce(bool_and(trip_finished), true) as finished,
        coalesce(bool_or(above_weir), false) as above_weir
    from interview
    group by site, year, party
),

placed as (
    select
        parties.*,
        min(calendar.date) filter (where calendar.sampled) as sample_day,
        min(calendar.date) as open_day
    from parties
    left join harvest_calendar as calendar
        on
            parties.site = calendar.site and parties.year = calendar.year
            and calendar.date between parties.date and parties.end_date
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
        if(sampled, date, null) as sample_day,
        week_start(date) as stratum_week,
        0 as parties_left_out,
        0 as parties,
        1 as days_open,
        sampled::integer as days_sampled
    from harvest_calendar
    where entered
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
            when entries.parties = 0 or not (entries.interviewed and entries.finished) then null
            when not species_listed then 0
            else catches.harvest
        end::bigint as fish,
        if(entries.parties = 0 or not entries.finished, null, entries.hours) as hours,
        if(entries.stratum_week is null, entries.gear, null) as stratum_gear,
        if(fish is null, 0, entries.parties) as parties_interviewed,
        if(entries.interviewed and not entries.finished, entries.parties, 0) as parties_unfinished,
        if(entries.interviewed and entries.finished and fish is null, entries.parties, 0)
            as parties_blank,
        if(fish is null, coalesce(catches.harvest, 0), 0)::bigint as set_aside
    from entries
    inner join surveyed_species as surveyed
        on entries.site = surveyed.site and entries.year = surveyed.year
    left join catches
        on
            entries.site = catches.site and entries.year = catches.year
            and entries.party = catches.party and surveyed.species = catches.species
),

measured as (
    select
        *,
        coalesce(party::varchar, date::varchar) as entry,
        unnest(['fish', 'hours']) as variant,
        unnest([parties_interviewed, if(hours is null, 0, parties)]) as known
    from by_species
),

weighted as (
    select
        *,
        if(stratum_week is null, weight, cell_factor * day_factor) as own_weight,
        -- The part of the variance that rests on the spread within each of the three pools.
        struct_pack(
            cell := cell_factor * (cell_factor - 1) * pow(day_factor * loan_factor, 2),
            day := cell_factor * day_factor * (day_factor - 1) * pow(loan_factor, 2),
            gear := cell_factor * day_factor * loan_factor * (loan_factor - 1)
        ) as leverage
    from party_weights('measured')
)

select
    catch.site,
    catch.year,
    catch.species,
    catch.party,
    catch.date,
    catch.end_date,
    catch.fishery,
    catch.gear,
    catch.stratum_week,
    catch.stratum_gear,
    catch.sample_day,
    catch.days_open,
    catch.days_sampled,
    catch.parties,
    catch.parties_interviewed,
    catch.parties_left_out,
    catch.parties_blank,
    catch.fish as harvest,
    catch.set_aside,
    catch.hours,
    catch.species_listed,
    catch.own_weight as party_weight,
    effort.own_weight as party_hours_weight,
    catch.day_weight,
    catch.weight,
    effort.weight as hours_weight,
    catch.period,
    catch.parties_unfinished,
    catch.unestimated as parties_unestimated,
    effort.unestimated as parties_untimed,
    catch.parties_interviewed * catch.weight * (1 - 1 / catch.season_factor) as parties_lent_to,
    catch.leverage,
    effort.leverage as hours_leverage,
    catch.above_weir
from weighted as catch
inner join weighted as effort
    on
        catch.site = effort.site and catch.year = effort.year and catch.species = effort.species
        and catch.entry = effort.entry
where catch.variant = 'fish' and effort.variant = 'hours'
