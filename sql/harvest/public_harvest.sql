-- The season's harvest as it may be published: withheld when it rests on fewer than min_parties
-- interviews. The reported catch is not given, since the estimate less the reported catch can be
-- one party's; for that reason a lower limit that equals it is sometimes withheld too.
-- Grain: site, year, species.
with expansions as (
    select
        site,
        year,
        species,
        sum(parties_interviewed) as interviews
    from harvest_party
    where weight > 1 and parties_interviewed > 0
    group by site, year, species
),

judged as (
    select
        total.*,
        not total.confidential as shown,
        total.ci_low = total.reported and expansions.interviews < setting.min_parties as telling
    from harvest_estimate as total
    inner join harvest_setting as setting on total.site = setting.site and total.year = setting.year
    left join expansions
        on
            total.site = expansions.site and total.year = expansions.year
            and total.species = expansions.species
)

select
    site,
    year,
    species,
    if(shown, estimate, null) as estimate,
    if(shown, se, null) as se,
    if(shown, cv, null) as cv,
    if(shown and telling is not true, ci_low, null) as ci_low,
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
    confidential as withheld
from judged
