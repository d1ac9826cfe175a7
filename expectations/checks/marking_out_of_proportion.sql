-- A week with a tenth or more of the run whose marking rate is under half, or over twice, that of
-- the season. The peak day of the week furthest out is named.
-- Severity: warning
-- Table: weir_daily
-- When: marked > 0
-- Column: marked
-- Message: In the week of {week_start}, {week_marked:,} of {passed:,} {species} were marked
--   ({rate}%), against {season_rate}% over the season. Uneven marking can bias a pooled estimate.
-- Mend: Check the numbers marked. If they are right, heed the consistency tests and stratify.
with weeks as (
    select
        *,
        coalesce(marked, 0) as week_marked,
        sum(passed) over run as season_passed,
        sum(marked) over run as season_marked,
        passed * season_marked / season_passed as due
    from weir_week_total
    window run as (partition by site, year, species)
)

select
    weeks.site,
    weeks.year,
    weeks.species,
    weeks.week_start,
    weeks.passed,
    peak.marked,
    week_marked,
    peak.file as source_file,
    peak.sheet as source_sheet,
    peak.line as source_line,
    round(100 * week_marked / weeks.passed, 1) as rate,
    round(100 * weeks.season_marked / weeks.season_passed, 1) as season_rate
from weeks
where
    weeks.due >= 10
    and weeks.passed >= weeks.season_passed / 10
    and week_marked not between weeks.due / 2 and weeks.due * 2
qualify
    row_number()
        over (
            partition by weeks.site, weeks.year, weeks.species
            order by abs(week_marked - weeks.due) desc, weeks.week_start
        )
    = 1
