-- Each sampled fish with the weight of its stratum: once pooled, where a source is one stratum, and
-- once more if its date falls in a stratum of the passage or the harvest.
-- Grain: a row of sampled_fish, and method.
with fish as materialized (
    select * from sampled_fish
)

select
    *,
    'pooled' as method,
    null::date as stratum,
    0::double as sampling_fraction,
    pooled_weight(sum(n_fish) over (partition by site, year, species, sample, source)) as weight
from fish
union all
select
    fish.*,
    'weighted' as method,
    periods.stratum,
    periods.sampling_fraction,
    periods.weight
from fish
inner join sample_weighting as periods using (site, year, species, sample, source)
where fish.date between periods.start_date and periods.end_date and periods.stratum is not null
