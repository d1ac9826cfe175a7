-- Returns that arrive ready made in annual_record: the cells and totals of a brood table, and each
-- year's run by age, scaled to its total run. A blank cell is unknown, and so is a year of return
-- with no fish at all. A row with no age is the brood's total, which a brood table has for each of
-- its broods, if only as NULL.
-- Grain: site, species, brood_year, age.
-- Stored: site
-- Column year: The year under which annual_record has the figure.
-- Column returns: Fish that returned at the age, or in all; NULL where the table is blank.
-- Column aged_until: For a total that has ages beside it, the last year of return in its table.
-- Column ages_fall_short: True where the table's ages hold under 95% of its totals, or a note says
--   that they are not all of this brood.
-- Column listed_until: For a total, the last year of a table whose spawners go on past its returns.
-- Column is_noted: True for a total that a note calls incomplete.
-- Column lacks_ages: True for a total that is only the sum of its ages, and some are not known.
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
        max(fish) filter (quantity = 'brood_returns' and age is null) as brood_total,
        bool_or(is_european) filter (quantity = 'brood_returns') as own_is_european,
        -- A total of 0 speaks for its blank ages too.
        coalesce(own_is_european, if(
            brood_total = 0, bool_or(own_is_european) over (partition by site, species), null
        )) as brood_is_european,
        bool_or(is_european) filter (quantity = 'run_at_age') as run_is_european,
        max(fish) filter (quantity = 'total_run') as total_run,
        max(fish) filter (quantity = 'escapement' and age is null) as escapement,
        bool_or(quantity = 'brood_returns') as is_brood,
        max(max(year) filter (quantity = 'escapement' and fish > 0))
            over (partition by site, species) as counted_until
    from record
    group by site, year, species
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
        avg(record.fish order by line.year) filter (record.fish > 0)
            over (partition by line.site, line.species, heading.quantity, heading.age) as usual,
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

brood_cell as (
    select
        *,
        year + total_age(age) as return_year,
        coalesce(usual / sum(usual order by age) over same_line, 0) as usual_share,
        count(*) over same_line as ages,
        coalesce(
            sum(fish) filter (brood_total is not null and is_filled) over same_stock
            < 0.95 * sum(brood_total * fish / nullif(aged, 0)) filter (is_filled) over same_stock,
            false
        ) as ages_fall_short
    from cell
    where quantity = 'brood_returns'
    window
        same_line as (partition by site, year, species),
        same_stock as (partition by site, species)
),

-- A year of return with no fish was not sampled, unless the table has only its rare ages.
run_year as (
    select
        site,
        species,
        return_year,
        any_value(counted_until) as last_counted,
        count(*) filter (fish > 0) as with_fish,
        coalesce(sum(usual_share order by age) filter (coalesce(fish, 0) = 0), 0) as share_empty,
        with_fish = 0 and share_empty >= 0.05 as is_unsampled,
        max(return_year) filter (with_fish > 1) over (partition by site, species) as last_full
    from brood_cell
    group by site, species, return_year
),

-- One cell after the last full year and the last count is a slip or a forecast, and no run.
run_so_far as (
    select
        *,
        return_year > last_full and return_year > last_counted and (
            share_empty >= 0.25 or bool_or(is_unsampled and return_year > last_full)
                over (partition by site, species order by return_year)
        ) as is_stray
    from run_year
),

by_brood as (
    select
        site,
        year,
        species,
        year as brood_year,
        age,
        return_year,
        case
            when is_unsampled then null
            -- A total that the other ages make up leaves nothing for a rare one.
            when usual_share < 0.05 and abs(coalesce(aged, 0) - brood_total) <= brood_total / 100
                then coalesce(fish, 0)
            else fish
        end as returns,
        max(return_year) filter (fish > 0 and is_stray is not true)
            over (partition by site, species) as aged_until,
        ages_fall_short,
        ages,
        aged,
        usual_share
    from brood_cell
    inner join run_so_far using (site, species, return_year)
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

    union all

    -- Every pink salmon returns at two years.
    select
        site,
        year,
        species,
        year - 2 as brood_year,
        '2' as age,
        year as return_year,
        true as all_ages,
        total_run as returns
    from line
    anti join age_total using (site, year, species)
    where species = 'pink' and total_run > 0 and run_is_european is null
),

-- A zero after the table's last fish stands for a year that has not come.
come as (
    select * from by_brood
    where return_year <= aged_until
),

brood_ages as (
    select
        site,
        year,
        species,
        any_value(aged_until) as last_return,
        max(return_year) <= last_return as all_come,
        any_value(ages_fall_short) as fall_short,
        any_value(aged) as fish,
        sum(usual_share order by age) filter (returns is null) as share_unknown
    from by_brood
    group by site, year, species
),

noted as (
    select distinct
        site,
        year,
        species,
        true as has_note
    from annual_remark
    where of_returns
),

-- A spreadsheet sums the blanks of its first and last broods to 0.
total as (
    select
        site,
        year,
        species,
        year as brood_year,
        min(year) filter (brood_total > 0) over same_stock as first_brood,
        max(year) filter (brood_total > 0) over same_stock as last_brood,
        if(year between first_brood and last_brood, brood_total, null) as returns,
        last_return as aged_until,
        if(
            counted_until > last_brood,
            greatest(counted_until, max(last_return) over same_stock), null
        ) as listed_until,
        has_note is true as is_noted,
        fall_short or (is_noted and all_come) as ages_fall_short,
        coalesce(
            share_unknown >= 0.05 and brood_total - fish < brood_total * share_unknown / 2, false
        ) as lacks_ages
    from line
    left join brood_ages using (site, year, species)
    left join noted using (site, year, species)
    where is_brood
    window same_stock as (partition by site, species)
),

every_row as (
    select
        * exclude (aged_until, ages_fall_short, ages, aged, usual_share),
        count(returns) over (partition by site, species, return_year) = ages
        and not ages_fall_short as all_ages
    from come

    union all by name

    select by_run.* from by_run
    anti join come using (site, species, brood_year, return_year)

    union all by name

    select * from total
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
    ages_fall_short,
    listed_until,
    is_noted,
    lacks_ages
from every_row
