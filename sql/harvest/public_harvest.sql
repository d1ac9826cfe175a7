-- The season's harvest as it may be published: withheld when it rests on fewer than min_parties
-- interviews. The reported catch is not given, since the estimate less the reported catch can be
-- one party's. So the lower limit is raised to it only where the published days already imply it.
-- Grain: site, year, species.
with blocks as (
    select
        party.site,
        party.year,
        party.species,
        max(party.weight) - min(party.weight) < 1e-9 as one_weight
    from harvest_party as party
    inner join harvest_time_block as days
        on
            party.site = days.site and party.year = days.year and party.species = days.species
            and party.date between days.start_date and days.end_date
    where party.parties_interviewed > 0
    group by party.site, party.year, party.species, days.day_block
),

weights as (
    select
        site,
        year,
        species,
        bool_and(one_weight) as one_in_each_block
    from blocks
    group by site, year, species
),

judged as (
    select
        total.*,
        not disclosure.total_withheld as shown,
        case
            when weights.one_in_each_block and not disclosure.days_withheld then total.ci_low
            when harvest_total.margin > total.estimate then 0
            else total.estimate - harvest_total.margin
        end as lower_limit
    from harvest_estimate as total
    inner join harvest_total
        on
            total.site = harvest_total.site and total.year = harvest_total.year
            and total.species = harvest_total.species
    inner join harvest_disclosure as disclosure
        on
            total.site = disclosure.site and total.year = disclosure.year
            and total.species = disclosure.species
    left join weights
        on
            total.site = weights.site and total.year = weights.year
            and total.species = weights.species
)

select
    site,
    year,
    species,
    if(shown, estimate, null) as estimate,
    if(shown, se, null) as se,
    if(shown, cv, null) as cv,
    if(shown, lower_limit, null) as ci_low,
    if(shown, ci_high, null) as ci_high,
    status,
    note,
    design,
    se_is_lower_bound,
    parties,
    parties_interviewed,
    parties_missed,
    parties_unestimated,
    if(shown, hours, null) as hours,
    if(shown, hours_se, null) as hours_se,
    if(shown, catch_per_hour, null) as catch_per_hour,
    if(shown, catch_per_hour_se, null) as catch_per_hour_se,
    first_date,
    last_date,
    days_open,
    days_sampled,
    confidential as withheld,
    parties_in_totals
from judged
