-- The Bayesian Ricker curve of each review: the escapement that gives the maximum sustained yield,
-- the other reference points and the parameters, as posterior medians with 95% credible intervals.
-- Grain: site, year, species.
-- Column ci_low: Lower limit of the 95% credible interval of S_MSY.
-- Column ci_high: Upper limit of the 95% credible interval of S_MSY.
with judged as (
    select
        site,
        year,
        species,
        status_of(caveat) as status,
        note_of(caveat) as note
    from curve_caveat as caveat
    where caveat.figure = 'spawner_recruit'
    group by all
)

select
    spawner_recruit_fit.* exclude (fit),
    fit.* exclude (status, note, profile, caveats),
    coalesce(judged.status, 'ok') as status,
    judged.note
from spawner_recruit_fit
left join judged using (site, year, species)
