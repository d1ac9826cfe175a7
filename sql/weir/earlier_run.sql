-- The earlier runs that a season's timing is set against. A year teaches timing only if its count
-- spans the run, by its own days and by the site's other years before the season. Those whose
-- gaps may hold over 5% of the run do not, nor do those in leave_out_years.
-- Grain: site, year, species, earlier_year.
-- Column first_date: First day of the earlier run's count.
-- Column last_date: Last day of the earlier run's count.
-- Column total: The earlier run's upstream passage.
with cut_short as (
    select * from count_caveat
    left join weir_gaps using (site, year, species)
    where
        level = 'caution' and (
            code in (
                'single_count', 'short_count', 'started_late', 'stopped_early', 'few_fish',
                'much_missed', 'sudden_zeros', 'ends_in_zeros'
            )
            or (code = 'days_missed' and gap_share > 0.05)
        )
),

whole as (
    select * from weir_span
    anti join cut_short using (site, year, species)
    where total > 0
),

spanned as (
    select
        setting.site,
        setting.year,
        whole.species,
        whole.year as earlier_year
    from weir_setting as setting
    inner join whole on setting.site = whole.site and setting.year > whole.year
    left join weir_overlap as overlap
        on
            whole.site = overlap.site and whole.year = overlap.year
            and whole.species = overlap.species and setting.year > overlap.other_year
    where not list_contains(setting.leave_out_years, whole.year)
    group by all
    having not (
        usually_missed(overlap.early) is not null or usually_missed(overlap.late) is not null
    )
)

select
    spanned.site,
    spanned.year,
    spanned.species,
    spanned.earlier_year,
    run.first_date,
    run.last_date,
    run.total,
    run.shares
from spanned
inner join weir_span as run
    on spanned.site = run.site and spanned.earlier_year = run.year and spanned.species = run.species
