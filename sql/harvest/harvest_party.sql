-- The harvest survey's sample: each row of harvest_entry by species, with its weight. An open day
-- is a row, so that a sampled day without fishing is zero. Parties on an open day are sampled in
-- two stages within its stratum; all others in one, by gear. The macro party_weights gives the
-- missed parties their catch and hours. A party that was still fishing counts as missed. A known
-- total stands for itself alone, and takes the place of the interviews and open days that it
-- covers.
-- Grain: site, year, species, and party or open day.
-- Stored: season
-- Column party: Number of the party within its season; NULL for an open day.
-- Column date: Day fished or open; the first day, for a tally.
-- Column end_date: The same day, or the last day of a tally.
-- Column kind: What a missed party must share with those that stand for it: gear, stratum, and
--   side of the weir.
-- Column parties_replaced: Parties that are not used, since a known total covers them.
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

-- Open days alone are no survey: the interviews may be still to come.
surveyed_species as (
    select distinct
        site,
        year,
        species
    from interview
),

entries as (
    select
        harvest_entry.*,
        surveyed_species.species,
        catches.species is not null as species_listed,
        catches.harvest,
        sum(catches.harvest) over (partition by site, year, entry) as all_fish
    from harvest_entry
    inner join surveyed_species using (site, year)
    left join catches using (site, year, party, species)
    -- Totals say nothing of a species that their fishery's never list.
    qualify
        not is_total
        or bool_or(species_listed) over (partition by site, year, species, is_total, scope)
),

covered as (
    select distinct
        entries.site,
        entries.year,
        entries.species,
        entries.entry,
        true as is_covered
    from entries
    inner join entries as total
        on
            entries.site = total.site and entries.year = total.year
            and entries.species = total.species and entries.date <= total.end_date
            and entries.end_date >= total.date and within_scope(entries.scope, total.scope)
    where
        total.is_total and not entries.is_total
        and (total.harvest >= 0 or not total.species_listed)
),

kept as (
    select
        entries.* replace (
            if(is_covered, 'known totals', stratum) as stratum,
            if(is_covered, null, stratum_week) as stratum_week,
            if(is_covered, null, sample_day) as sample_day,
            if(is_covered, 0, parties_left_out) as parties_left_out,
            -- A total of no fish must not make up the numbers of a confidential block.
            case
                when is_covered or (is_total and all_fish = 0) then 0
                when is_total then greatest(parties, 1)
                else parties
            end as parties
        ),
        if(is_covered, entries.parties + entries.parties_left_out, 0) as parties_replaced
    from entries
    left join covered using (site, year, species, entry)
    where is_covered is null or party is not null
),

-- An interviewed party that lists other species and not this one caught none of it.
by_species as (
    select
        * exclude (hours, harvest),
        case
            when not is_total and (parties = 0 or not (interviewed and finished)) then null
            when not species_listed then 0
            else harvest
        end::bigint as fish,
        if(parties = 0 or not finished, null, hours) as hours,
        if(stratum_week is null, gear, null) as stratum_gear,
        if(is_total, 'total ' || party, concat_ws(
            ', ', gear,
            if(ends_with(stratum, own_stratum) and stratum_week is not null, null, own_stratum),
            case
                when above_weir then 'above the weir'
                when
                    gear = 'unknown' and party is not null and scope[4] = 'false'
                    and bool_or(above_weir) over (partition by site, year)
                    then 'below the weir'
            end
        )) as kind,
        if(fish is null, 0, parties) as parties_interviewed,
        if(interviewed and not finished, parties, 0) as parties_unfinished,
        if(interviewed and finished and fish is null and not is_total, parties, 0) as parties_blank,
        if(fish is null, coalesce(harvest, 0), 0)::bigint as set_aside
    from kept
),

measured as (
    select
        *,
        unnest(['fish', 'hours']) as variant,
        unnest([parties_interviewed, if(hours is null, 0, parties)]) as known
    from by_species
),

weighted as (
    select
        * replace (if(is_total and parties = 0, 1, weight) as weight),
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
    if(catch.is_total, catch.weight, catch.own_weight) as party_weight,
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
    catch.above_weir,
    catch.stratum,
    catch.kind,
    catch.is_total,
    catch.parties_replaced
from weighted as catch
inner join weighted as effort
    on
        catch.site = effort.site and catch.year = effort.year and catch.species = effort.species
        and catch.entry = effort.entry
where catch.variant = 'fish' and effort.variant = 'hours'
