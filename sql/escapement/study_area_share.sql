-- The share of the spawners inside the study area at each trip or event: that supplied in
-- season.toml for its date, or else the nearest visual survey's, or else one supplied for any trip.
-- Grain: site, year, species, study, event.
-- Stored: season
-- Column event: Number of the trip or event once pooled.
-- Column source: survey, supplied, or none for an event that has no share and drops out.
-- Column live: Live fish in the whole lake or stream.
-- Column stream: The surveyed stream that the study area lies in; NULL for all streams together.
with streams as (
    select
        site,
        year,
        species,
        list(distinct stream) as streams
    from survey_count
    group by all
),

area as (
    select
        study.* replace (
            coalesce(
                study.stream, if(list_contains(streams.streams, study.study), study.study, null)
            ) as stream
        )
    from study
    left join streams using (site, year, species)
    where study.covers = 'study_area'
),

-- An event weighs as much as the fish then present, where its design estimates them.
event as (
    select
        site,
        year,
        species,
        study,
        trip as event,
        date,
        end_date,
        abundance as weight
    from trip

    union all by name
    select
        site,
        year,
        species,
        study,
        event,
        date,
        date as end_date,
        abundance as weight
    from jolly_seber_event

    union all by name
    select
        site,
        year,
        species,
        study,
        study_event.event,
        study_event.date,
        study_event.end_date,
        1 as weight
    from study_event
    inner join area using (site, year, species, study)
    where area.design in ('two_sample', 'schnabel')
),

offer as (
    select
        site,
        year,
        species,
        area.study,
        'survey' as source,
        survey_count.date as share_date,
        sum(survey_count.study_area order by survey_count.stream) as study_area,
        sum(survey_count.live order by survey_count.stream) as live,
        sum(survey_count.share * survey_count.live order by survey_count.stream)
        / nullif(sum(survey_count.live order by survey_count.stream), 0) as share
    from area
    inner join survey_count using (site, year, species)
    where area.stream is null or area.stream in (survey_count.stream, survey_count.stream_name)
    group by all

    union all by name

    select
        site,
        year,
        species,
        study,
        'supplied' as source,
        supplied.date as share_date,
        supplied.share,
        supplied.reason
    from (select
        *,
        unnest(shares) as supplied
    from area) as listed
),

-- A dated share goes to its nearest event alone.
matched as (
    select
        site,
        year,
        species,
        study,
        event.event,
        offer.* exclude (site, year, species, study),
        greatest(event.date - offer.share_date, offer.share_date - event.end_date, 0) as days_apart
    from event
    inner join offer using (site, year, species, study)
    inner join area using (site, year, species, study)
    where
        offer.share <= 1
        and (offer.share_date is null or (event.date is not null and days_apart <= area.match_days))
    qualify
        offer.share_date is null or days_apart = min(days_apart) over (
            partition by site, year, species, study, offer.source, offer.share_date
        )
)

select
    site,
    year,
    species,
    study,
    event,
    event.date,
    area.stream,
    matched.share_date as survey_date,
    matched.study_area,
    matched.live,
    matched.share,
    coalesce(matched.source, 'none') as source,
    matched.reason,
    event.weight
from event
inner join area using (site, year, species, study)
left join matched using (site, year, species, study, event)
qualify row_number() over (
    partition by site, year, species, study, event.event
    order by
        matched.share_date is null, matched.source, matched.days_apart, matched.share_date,
        matched.share
) = 1
