-- The periods that are averaged as of each season: all years, the ten before it, and those of
-- season.toml, cut off at the season.
-- Grain: site, year, species, period.
with listed as (
    select
        site,
        year,
        species,
        unnest([
            struct_pack(name := 'all years', first_year, last_year := year),
            struct_pack(name := 'previous 10 years', first_year := year - 10, last_year := year - 1)
        ] || periods) as stated
    from history_setting
)

select distinct
    site,
    year,
    species,
    coalesce(stated.name, stated.first_year || '-' || least(stated.last_year, year)) as period,
    stated.first_year,
    least(stated.last_year, year) as last_year
from listed
where stated.first_year <= year
