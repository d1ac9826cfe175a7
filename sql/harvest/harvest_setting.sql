-- The [harvest] settings of each season.
-- Grain: site, year.
select
    site,
    year,
    (settings ->> '$.harvest.min_parties')::integer as min_parties
from season
