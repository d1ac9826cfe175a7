-- The [weir] settings of each season.
-- Grain: site, year.
select
    site,
    year,
    (settings ->> '$.weir.whole_run')::boolean as whole_run,
    settings ->> '$.weir.absent_days' as absent_days,
    (settings ->> '$.weir.fill_outages')::boolean as fill_outages,
    (settings ->> '$.weir.longest_outage_days')::integer as longest_outage_days,
    (settings ->> '$.weir.fill_tails')::boolean as fill_tails,
    (settings ->> '$.weir.min_earlier_years')::integer as min_earlier_years,
    (settings -> '$.weir.leave_out_years')::bigint[] as leave_out_years,
    coalesce((settings -> '$.weir.not_subtracted')::varchar[], []) as not_subtracted
from season
