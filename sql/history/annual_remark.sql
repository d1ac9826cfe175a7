-- The published notes that call a figure short, and which figure they mean. A note on the whole
-- year is about its escapement, unless it speaks only of something else. A bare "incomplete" on the
-- last broods of a brood table is about their returns.
-- Grain: site, year, species, words.
-- Column words: The note, or the method.
-- Column of_escapement: True where it calls the year's escapement a minimum.
-- Column of_harvest: True where it calls a harvest of the year incomplete.
-- Column of_returns: True where it calls the returns of the year's brood incomplete.
with remark as (
    select
        site,
        year,
        species,
        quantity,
        value,
        value is null and quantity <> 'management_action' as of_year,
        unnest([note, method]) as words
    from annual_record
    where start_date is null
),

worded as (
    select
        *,
        regexp_replace(
            lower(words),
            '(minimum|lower.bound|partial) (\w+ ){0,3}'
            || '(goal|target|threshold|[bos]eg\b|limit|length|mesh|clos|open|restrict)'
            || '|minimum size|lower.bound of', '', 'g'
        ) as said,
        regexp_matches(
            said, '\b(minimum|incomplete|partial|lower.bound|biased low)\b|under.?(estim|count)'
        ) or (
            regexp_matches(said, '(washed|blown|blew) out|(pulled|removed|ended) early')
            and not regexp_matches(said, 'estimated|interpolat|expanded|filled')
        ) as is_short,
        regexp_matches(
            said, '\b(incomplete|partial|unfinished|not (yet|complete)|to date|so far|still to)\b'
        ) as is_unfinished,
        regexp_matches(said, 'escapement|weir|count|spawner|tower|sonar') as names_count,
        regexp_matches(said, 'return|recruit|\bbroods?\b') as names_returns,
        regexp_matches(said, 'harvest|catch') as names_harvest,
        names_harvest or regexp_matches(said, 'permit|\bage[sd]?\b|scale') as names_other,
        bool_or(is_unfinished) over (partition by site, year, species) is true as year_unfinished
    from remark
),

placed as (
    select
        *,
        bool_or(quantity = 'brood_returns') over same_stock as has_broods,
        year > coalesce(
            max(year) filter (quantity = 'brood_returns' and value > 0 and not year_unfinished)
                over same_stock, 0
        ) as is_recent
    from worded
    window same_stock as (partition by site, species)
),

meant as (
    select
        *,
        has_broods and case
            when quantity = 'brood_returns' or (of_year and names_returns)
                then is_short or is_unfinished
            else of_year and is_unfinished and is_recent and not names_count
        end as of_returns,
        is_short and (
            quantity = 'escapement'
            or (of_year and (names_count or not (names_other or of_returns)))
        ) as of_escapement,
        is_short and (
            quantity in ('harvest', 'commercial_harvest')
            or (of_year and names_harvest and not of_escapement)
        ) as of_harvest
    from placed
)

select
    site,
    year,
    species,
    words,
    bool_or(of_escapement) as of_escapement,
    bool_or(of_harvest) as of_harvest,
    bool_or(of_returns) as of_returns
from meant
where meant.of_escapement or meant.of_harvest or meant.of_returns
group by all
