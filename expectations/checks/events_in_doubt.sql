-- A study whose rows do not say which event came first, or which event some of them belong to.
-- Severity: warning
-- Table: capture_event
-- When: event is not null or date is null and layout != 'history'
-- Column: event
with samples as (
    select
        site,
        year,
        species,
        study,
        string_agg(coalesce(label, date::varchar, 'blank'), ', ' order by sample) as in_order
    from study_sample
    group by all
)

select
    * exclude (event),
    sample_label as event,
    if(
        doubt = 'label',
        'This row of study ' || study || ' names no event, and no date shows which it belongs to.',
        'The dates and labels of study ' || study || ' do not settle the order of its events, which'
        || ' is taken to be ' || in_order || '.'
    ) as message,
    if(
        doubt = 'label',
        'Enter the event on every row.',
        'Give every row its date, with the year, and number the events in the same order.'
    ) as mend
from study_doubt
inner join samples using (site, year, species, study)
where doubt in ('order', 'label')
