-- The gears, merged from the least used upward until each block has min_parties interviews.
-- The blocks are the same for every species.
-- Grain: site, year, species, gear.
with gears as (
    select
        gears.site,
        gears.year,
        gears.species,
        gears.gear,
        setting.min_parties,
        max(gears.parties_interviewed) over (partition by gears.site, gears.year, gears.gear)
            as interviews
    from harvest_by_gear as gears
    inner join harvest_setting as setting on gears.site = setting.site and gears.year = setting.year
),

around as (
    select
        *,
        list(interviews) over (
            season order by interviews, gear rows between unbounded preceding and 1 preceding
        ) as earlier,
        sum(interviews) over (season order by interviews desc, gear desc) as remaining
    from gears
    window season as (partition by site, year, species)
)

select
    site,
    year,
    species,
    gear,
    count(*) filter (where opens_block(earlier, remaining, min_parties))
        over (partition by site, year, species order by interviews, gear) as gear_block
from around
