-- A study whose marks do not add up to the fish marked at the weir.
-- Severity: warning
-- Table: capture_event
-- When: exists (from weir_daily where marked > 0)
-- Message: Study {study} has {marks:,} fish marked, and the weir counts have {at_weir:,}. The
--   estimate uses the study's.
-- Mend: Look for a day that is missing from one of them. If the study's are already less tag loss,
--   set `tag_loss = "already_reduced"` under [[study]].
with weir as (
    select
        site,
        year,
        species,
        sum(marked) as at_weir
    from weir_daily
    group by site, year, species
),

studies as (
    select
        c.site,
        c.year,
        c.species,
        c.study,
        sum(if(c.layout = 'tally', c.marked, c.n_fish)) as marks,
        min(c.source_file) as source_file,
        arg_min(c.source_sheet, (c.source_file, c.source_line)) as source_sheet,
        arg_min(c.source_line, (c.source_file, c.source_line)) as source_line
    from capture_event as c
    inner join
        study_design as d
        on c.site = d.site and c.year = d.year and c.species = d.species and c.study = d.study
    where
        d.design = 'two_sample' and (d.setting ->> 'tag_loss') is distinct from 'already_reduced'
        and (
            c.marked is not null
            or c.phase = 'marking' and coalesce(c.tag, c.mark_given) is not null
        )
    group by c.site, c.year, c.species, c.study
)

select
    s.*,
    w.at_weir
from studies as s
inner join weir as w on s.site = w.site and s.year = w.year and s.species = w.species
where w.at_weir > 0
-- Of several studies, one alone may have marked at the weir, or all of them between them.
window season_studies as (partition by s.site, s.year, s.species)
qualify
    not bool_or(s.marks = w.at_weir) over season_studies
    and sum(s.marks) over season_studies != w.at_weir
