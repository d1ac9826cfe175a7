-- The counts that stop before their run does. Accepting that does not end the season where other
-- years had fish still to come; only `finished = true` does.
-- Grain: site, year, species, code.
select
    site,
    year,
    species,
    code
from span_caveat
left join weir_timing using (site, year, species)
where
    code in ('stopped_early', 'short_count', 'few_fish', 'ends_in_zeros')
    and (level = 'caution' or usually_after > 0)
