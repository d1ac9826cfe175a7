-- Separate streams added up, with the status of the sum. The streams are in stream_member, and the
-- method is in stream_total.
-- Grain: site, year, species, study.
-- Column study: Name of the sum.
-- Column popan_status: ok where every stream's POPAN fit is; otherwise caution.
with of_popan as (
    select
        site,
        year,
        species,
        stream_member.name as study,
        status_of(caveat) as popan_status
    from stream_member
    left join (
        select * from method_caveat
        where method = 'popan'
    ) as caveat using (site, year, species, study)
    group by site, year, species, stream_member.name
)

select
    stream_total.* exclude (covers, has_curve, popan_estimate, popan_se),
    status_of(caveat) as status,
    note_of(caveat) as note,
    covers,
    has_curve,
    popan_estimate,
    popan_se,
    if(popan_estimate is null, null, of_popan.popan_status) as popan_status
from stream_total
inner join of_popan using (site, year, species, study)
left join sum_caveat as caveat using (site, year, species, study)
group by all
