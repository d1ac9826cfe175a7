-- Harvest by fishery, such as subsistence or sport. Each interview carries its weight in the
-- season's estimate, so the fisheries add up to it.
-- Grain: site, year, species, fishery.
-- Column fishery: Fishery, or unknown.
select
    site,
    year,
    species,
    coalesce(fishery, 'unknown') as fishery,
    sum(parties)::bigint as parties,
    sum(parties_interviewed)::bigint as parties_interviewed,
    sum(harvest)::bigint as reported,
    sum(harvest * weight) as estimate
from harvest_party
where parties > 0
group by all
