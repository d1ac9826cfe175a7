-- Fish with each capture history, a digit for each pooled event. They are worked out in
-- fish_history, which has those of two-day trips too.
-- Grain: site, year, species, study, history.
select fish_history.* from fish_history
inner join study using (site, year, species, study)
where study.design <> 'two_day_trips'
