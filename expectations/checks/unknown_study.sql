-- An official estimate, a sum or an objective that names a study that does not exist.
-- Severity: error
-- Table: season
-- When: declared
-- Message: There is no study, sum or surveyed stream of this name; the season has {names}.
-- Mend: Correct the name, or declare it under [[study]].
with known as (
    select
        site,
        year,
        study as name
    from capture_event
    union
    select
        site,
        year,
        coalesce(stream, stream_name, 'surveys') as name
    from visual_survey
    union
    select
        site,
        year,
        unnest(
            ['weir', 'all streams']
            || (settings ->> '$.study[*].name')
            || (settings ->> '$.escapement.sum[*].name')
            || (settings ->> '$.survey.stream[*].name')
        ) as name
    from season
),

named as (
    select
        s.site,
        s.year,
        s.source_file,
        regexp_replace(replace(replace(t.fullkey[3:], '[', '.'), ']', ''), '[.][0-9]+$', '')
            as column_name,
        t.atom ->> '$' as value
    from season as s, json_tree(s.settings) as t
    where
        s.declared and t.type = 'VARCHAR'
        and regexp_matches(t.fullkey, '^[$][.](escapement|objective).*[.](study|studies.[0-9]+.)$')
)

select
    n.*,
    string_agg(k.name, ', ' order by k.name) as names
from named as n
inner join known as k on n.site = k.site and n.year = k.year
group by all
having not bool_or(k.name = n.value)
