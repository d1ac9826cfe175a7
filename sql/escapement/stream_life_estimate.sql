-- All fish that entered, by a likelihood in which spawners arrive along a smooth curve and die of
-- age, after the stopover models of Pledger et al. (2009).
-- Grain: site, year, species, study.
-- Column stream_life: Mean days that a spawner lives on the grounds.
-- Column stream_life_se: Standard error of that mean.
-- Column stream_life_cv: Spread of the lifetimes among fish; 1 where they do not age.
-- Column peak_date: The day on which most fish arrived.
-- Column share_before: Share of the fish that died before the first event.
-- Column share_after: Share of the fish that arrived after the last event.
-- Column fit_p: P-value of the goodness-of-fit test.
with caveat as (
    select * from method_caveat
    where method = 'stream_life'
)

select
    site,
    year,
    species,
    study,
    fit.* exclude (peak_day, events, status, note, caveats),
    first_date + round(fit.peak_day)::integer as peak_date,
    status_of(caveat) as status,
    note_of(caveat) as note
from stream_life_fit
left join caveat using (site, year, species, study)
group by all
