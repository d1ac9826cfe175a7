-- The earlier runs that a season's timing is set against: the site's earlier years in which fish
-- of the species were counted, less those in leave_out_years.
-- Grain: site, year, species, earlier_year.
-- Column first_date: First day of the earlier run's count.
-- Column last_date: Last day of the earlier run's count.
-- Column total: The earlier run's upstream passage.
with runs as (
    select
        site,
        year,
        species,
        min(date) as first_date,
        max(date) as last_date,
        max(cumulative) as total,
        list(cumulative_share order by date) as shares
    from weir_day
    group by site, year, species
)

select
    setting.site,
    setting.year,
    runs.species,
    runs.year as earlier_year,
    runs.first_date,
    runs.last_date,
    runs.total,
    runs.shares
from weir_setting as setting
inner join runs on setting.site = runs.site and setting.year > runs.year
where runs.total > 0 and not list_contains(setting.leave_out_years, runs.year)
