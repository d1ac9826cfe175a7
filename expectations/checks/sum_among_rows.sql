-- A row on each day that is the sum of the day's other rows, as one for all shifts or reaches is.
-- Severity: warning
-- Message: This row's {fish:,} {species} are the sum of the day's other rows, and are counted too
--   (days like this: {days}).
-- Mend: If it is a total, leave such rows out with `where`, or its column with `ignore`.
with counts as (
    select
        'weir_daily' as table_name,
        columns('^(site|year|date|species|source_.*)$'),
        concat(stage, count_type, disposition) as kind,
        count as fish
    from weir_daily
    union all by name
    select
        'visual_survey' as table_name,
        columns('^(site|year|date|species|source_.*)$'),
        observer as kind,
        live as fish
    from visual_survey
    union all by name
    select
        'interview' as table_name,
        columns('^(site|year|date|species|source_.*)$'),
        harvest as fish
    from interview
),

daily as (
    select
        * exclude (source_line, fish),
        arg_max(source_line, fish) as source_line,
        max(fish) as most,
        2 * most = sum(fish) as has_sum,
        -- A total that was added up by hand may be a little off.
        abs(2 * most - sum(fish)) <= if(most < 10, 0, 1 + most / 50) as is_near
    from counts
    where fish > 0
    group by all
    having count(*) > 2
)

select
    *,
    most as fish,
    count(*) filter (has_sum) over one_sheet as days
from daily
window one_sheet as (partition by site, table_name, source_file, source_sheet)
-- Small counts add up by chance now and then, but not on most days.
qualify
    days >= 1 and count(*) filter (is_near) over one_sheet >= 2
    and avg(is_near::integer) over one_sheet >= 0.75
    and sum(most) over one_sheet >= 20
    and row_number() over (one_sheet order by has_sum desc, year asc, date asc, species asc) = 1
