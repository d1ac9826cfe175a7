-- Separate streams added up, with the status of the sum. The streams are in stream_member, and the
-- method is in stream_total.
-- Grain: site, year, species, study.
-- Column study: Name of the sum.
-- Column popan_status: ok where every stream's POPAN fit is; otherwise caution.
-- Column stream_life_status: The same for the stream-life model.
with caveat as (
    select * from method_caveat
    where level <> 'note'
),

alternatives as (
    select
        site,
        year,
        species,
        stream_member.name as study,
        if(bool_or(caveat.method = 'popan'), 'caution', 'ok') as of_popan,
        if(bool_or(caveat.method = 'stream_life'), 'caution', 'ok') as of_stream_life
    from stream_member
    left join caveat using (site, year, species, study)
    group by site, year, species, stream_member.name
)

select
    stream_total.* exclude (
        covers, has_curve, popan_estimate, popan_se, stream_life_estimate, stream_life_estimate_se
    ),
    status_of(caveat) as status,
    note_of(caveat) as note,
    covers,
    has_curve,
    popan_estimate,
    popan_se,
    if(popan_estimate is null, null, of_popan) as popan_status,
    stream_life_estimate,
    stream_life_estimate_se,
    if(stream_life_estimate is null, null, of_stream_life) as stream_life_status
from stream_total
inner join alternatives using (site, year, species, study)
left join sum_caveat as caveat using (site, year, species, study)
group by all
