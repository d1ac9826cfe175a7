-- How much of each year's run was caught, in every fishery on record. A published total run settles
-- it. A published rate stands where it is higher than the harvests make it, since it may take in a
-- catch at sea.
-- Grain: site, year, species.
-- Stored: site
-- Column caught: The harvest and the commercial harvest together; NULL where neither is known.
-- Column total_run: The total run as published.
-- Column harvest_rate: Share of the run that was caught.
-- Column whole_run: The run that this rate implies.
-- Column run_on_site: The terminal run, or the escapement where no harvest is known.
with published_run as (
    select
        site,
        year,
        species,
        max(value) filter (quantity = 'total_run') as total_run,
        max(value) filter (quantity = 'harvest_rate') as printed_rate,
        -- Rates over 1 can only be percentages.
        printed_rate / if(max(printed_rate) over (partition by site, species) > 1, 100, 1) as rate
    from annual_record
    where quantity in ('total_run', 'harvest_rate') and start_date is null and end_date is null
    group by site, year, species
),

rated as (
    select
        site,
        year,
        species,
        escapement,
        harvest_source,
        commercial_harvest,
        total_run,
        list_sum([harvest, commercial_harvest]) as caught,
        coalesce(terminal_run, escapement) as run_on_site,
        run_on_site + coalesce(commercial_harvest, 0) as own_run,
        caught / nullif(own_run, 0) as own_rate,
        case
            when total_run > 0 then greatest(1 - escapement / total_run, 0)
            -- A printed rate is rounded.
            when rate > own_rate + 0.01 then rate
            else coalesce(own_rate, rate)
        end as rate_in_all
    from run_total
    left join published_run using (site, year, species)
)

select
    * exclude (own_run, own_rate, rate_in_all),
    rate_in_all as harvest_rate,
    if(rate_in_all is not distinct from own_rate, own_run, escapement / nullif(1 - rate_in_all, 0))
        as whole_run
from rated
