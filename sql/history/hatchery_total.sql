-- Hatchery returns from each brood as of each season, and the net contribution: returns less the
-- broodstock taken for them (Conitz 2010). An incomplete brood has no net contribution.
-- Grain: site, year, species, brood_year.
-- Column due_years: The years in which the brood's fish return.
-- Column has_vague_marks: True where marks read in those years have no brood year.
-- Column year: The season that the figures are as of; no later year enters them.
with under_way as (
    select * from run_total
    where provisional
),

reading as (
    select
        site,
        year,
        species,
        brood_year,
        total_age,
        marked,
        returns,
        returns_as_published,
        origin,
        confidential
    from hatchery_return
    anti join under_way using (site, year, species)

    union all by name

    select
        site,
        year,
        species,
        year as brood_year,
        broodstock
    from run_total
    where broodstock is not null
),

so_far as (
    select
        history_setting.* exclude (periods),
        reading.* exclude (site, year, species),
        reading.year as return_year,
        -- Otoliths in the warehouse speak for every brood; a published count only for its own.
        list(reading.year) filter (reading.origin = 'field records' and reading.returns is not null)
            over same_stock
            as read_years,
        list(reading.year) filter (reading.brood_year is null and reading.marked > 0)
            over same_stock
            as vague_years,
        coalesce(history_setting.declared_youngest_age, least(
            history_setting.youngest_age,
            min(reading.total_age) filter (reading.marked > 0) over same_stock
        )) as first_age,
        coalesce(history_setting.declared_oldest_age, greatest(
            history_setting.oldest_age,
            max(reading.total_age) filter (reading.marked > 0) over same_stock
        )) as last_age
    from history_setting
    inner join reading
        on
            history_setting.site = reading.site and history_setting.species = reading.species
            and history_setting.year >= reading.year
    window same_stock as (
        partition by history_setting.site, history_setting.year, history_setting.species
    )
),

brood as (
    select
        site,
        year,
        species,
        brood_year,
        max(broodstock) as broodstock,
        coalesce(bool_or(confidential and returns > 0), false) as confidential,
        sum(returns order by return_year) as found,
        sum(returns_as_published order by return_year) as found_as_published,
        range(brood_year + min(first_age), brood_year + max(last_age) + 1)::integer[] as due_years,
        coalesce(any_value(read_years), [])
        || coalesce(list(return_year) filter (returns is not null), []) as known_years,
        coalesce(any_value(vague_years), []) as vague_years
    from so_far
    where brood_year is not null
    group by site, year, species, brood_year
),

judged as (
    select
        *,
        list_filter(due_years, lambda due: not list_contains(known_years, due)) as missing_years,
        coalesce(len(missing_years) = 0, false) as complete,
        coalesce(found, if(list_has_any(due_years, known_years), 0, null)) as returns_to_date
    from brood
)

select
    site,
    year,
    species,
    brood_year,
    broodstock,
    returns_to_date,
    complete,
    if(complete, returns_to_date, null) as returns,
    returns - broodstock as net_contribution,
    if(complete, coalesce(found_as_published, 0), null) as returns_as_published,
    returns_as_published - broodstock as net_contribution_as_published,
    missing_years,
    confidential,
    due_years,
    list_has_any(due_years, vague_years) as has_vague_marks
from judged
