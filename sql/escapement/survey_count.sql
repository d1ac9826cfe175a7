-- Each visual survey of a stream, as the mean of its observers' counts.
-- Grain: site, year, species, stream, date.
-- Column live: Mean count of live fish in the whole stream or lake; NULL where not counted.
-- Column dead: Mean count of dead fish; NULL where not counted.
-- Column study_area: Mean count of live fish inside the study area.
-- Column survey_type: How the observers travelled; several are joined by commas.
-- Column share: Share of the live fish inside the study area, by the observers who counted both.
select
    site,
    year,
    species,
    coalesce(stream, stream_name) as stream,
    min(stream_name) as stream_name,
    date,
    string_agg(distinct survey_type, ', ' order by survey_type) as survey_type,
    count(*) as observers,
    avg(live order by live) as live,
    avg(dead order by dead) as dead,
    avg(study_area order by study_area) as study_area,
    coalesce(
        sum(study_area order by study_area) filter (live is not null)
        / nullif(sum(live order by live) filter (study_area is not null), 0),
        avg(study_area order by study_area) / nullif(avg(live order by live), 0)
    ) as share
from visual_survey
group by site, year, species, coalesce(visual_survey.stream, visual_survey.stream_name), date
