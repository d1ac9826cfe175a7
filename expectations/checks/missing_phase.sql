-- Fish of a two-sample study that are in neither its marking nor its recovery phase.
-- Severity: warning
-- Table: capture_event
-- When: layout = 'fish' and phase is null
-- Column: phase
-- Message: {fish:,} fish of study {study}, from this line on, have no phase, so it is guessed.
-- Mend: Enter marking or recovery in a `phase` column.
select
    c.*,
    sum(c.n_fish) over study_rows as fish
from capture_event as c
inner join
    study_design as d
    on c.site = d.site and c.year = d.year and c.species = d.species and c.study = d.study
where c.layout = 'fish' and c.phase is null and d.design = 'two_sample'
window study_rows as (partition by c.site, c.year, c.species, c.study)
qualify row_number() over (study_rows order by c.source_file, c.source_line) = 1
