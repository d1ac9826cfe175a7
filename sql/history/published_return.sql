-- Returns that arrive ready made in annual_record: the cells and totals of a brood table, and each
-- year's run by age, scaled to its total run. A blank cell is unknown. A row with no age is the
-- brood's total, which a brood table has for each of its broods, if only as NULL.
-- Grain: site, species, brood_year, age.
-- Stored: site
-- Column year: The year under which annual_record has the figure.
-- Column returns: Fish that returned at the age, or in all; NULL where the table is blank.
-- Column aged_until: For a total that has ages beside it, the last year of return in its table.
-- Column ages_fall_short: True where the table's ages hold under 95% of its totals.
with record as (
    select
        site,
        year,
        species,
        quantity,
        age,
        contains(age, '.') as is_european,
        max(value) as fish
    from annual_record
    where
        quantity in ('brood_returns', 'run_at_age', 'total_run', 'escapement')
        and value is not null and start_date is null and end_date is null
    group by all
),

-- A line of either table. Total ages beside European ones would count the same fish again.
line as (
    select
        site,
        year,
        species,
        bool_or(is_european) filter (quantity = 'brood_returns') as brood_is_european,
        bool_or(is_european) filter (quantity = 'run_at_age') as run_is_european,
        max(fish) filter (quantity = 'brood_returns' and age is null) as brood_total,
        max(fish) filter (quantity = 'total_run') as total_run,
        max(fish) filter (quantity = 'escapement' and age is null) as escapement,
        bool_or(quantity = 'brood_returns') as is_brood
    from record
    group by all
),

heading as (
    select distinct * exclude (year, fish) from record
),

cell as (
    select
        line.*,
        heading.quantity,
        heading.age,
        record.fish,
        sum(record.fish) over same_line as aged,
        bool_and(record.fish is not null) over same_line as is_filled
    from line
    inner join heading
        on
            line.site = heading.site and line.species = heading.species
            and heading.is_european = case heading.quantity
                when 'brood_returns' then line.brood_is_european
                when 'run_at_age' then line.run_is_european
            end
    left join record
        on
            line.site = record.site and line.year = record.year and line.species = record.species
            and heading.quantity = record.quantity and heading.age = record.age
    window same_line as (
        partition by line.site, line.year, line.species, heading.quantity
        order by heading.age rows between unbounded preceding and unbounded following
    )
),

by_brood as (
    select
        site,
        year,
        species,
        year as brood_year,
        age,
        year + total_age(age) as return_year,
        fish as returns,
        max(return_year) filter (fish > 0) over same_stock as aged_until,
        coalesce(
            sum(fish) filter (brood_total is not null and is_filled) over same_stock
            < 0.95 * sum(brood_total * fish / nullif(aged, 0)) filter (is_filled) over same_stock,
            false
        ) as ages_fall_short,
        count(*) over (partition by site, year, species) as ages
    from cell
    where quantity = 'brood_returns'
    window same_stock as (partition by site, species)
),

-- The ages of a run may be fish, shares or scales. With no total run they must be fish.
by_run as (
    select
        site,
        year,
        species,
        year - total_age(age) as brood_year,
        age,
        year as return_year,
        coalesce(is_filled or aged between 0.99 * total_run and 1.01 * total_run, false)
            as all_ages,
        case
            when all_ages and total_run is not null
                then coalesce(fish, 0) * total_run / nullif(aged, 0)
            when total_run is null and aged >= greatest(0.95 * escapement, 2) then fish
        end as returns
    from cell
    where quantity = 'run_at_age'

    union all

    -- A total run with no ages of its own has those of the year's escapement.
    select
        site,
        year,
        species,
        age_total.brood_year,
        age_total.age,
        year as return_year,
        age_total.all_ages,
        line.total_run * age_total.proportion / nullif(sum(age_total.proportion) over (
            partition by site, year, species
            order by age_total.age rows between unbounded preceding and unbounded following
        ), 0) as returns
    from line
    inner join age_total using (site, year, species)
    where
        line.total_run is not null and line.run_is_european is null
        and age_total.all_ages and not age_total.provisional
),

-- A zero after the table's last fish stands for a year that has not come.
come as (
    select * from by_brood
    where return_year <= aged_until
),

every_row as (
    select
        * exclude (aged_until, ages_fall_short, ages),
        count(returns) over (partition by site, species, return_year) = ages
        and not ages_fall_short as all_ages
    from come

    union all by name

    select by_run.* from by_run
    anti join come using (site, species, brood_year, return_year)

    union all by name

    select distinct
        site,
        year,
        species,
        year as brood_year,
        line.brood_total as returns,
        by_brood.aged_until,
        by_brood.ages_fall_short
    from line
    left join by_brood using (site, year, species)
    where line.is_brood
)

select
    site,
    year,
    species,
    brood_year,
    age,
    return_year - brood_year as total_age,
    return_year,
    returns,
    all_ages,
    aged_until,
    ages_fall_short
from every_row
