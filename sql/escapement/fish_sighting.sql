-- Each capture of a fish in a study of several events, with the earlier captures that its tag or
-- its punches prove. An occasion is a pooled event, or one of the two days of a trip.
-- Grain: site, year, species, study, fish, sighting.
-- Stored: season
with capture as not materialized (
    select
        *,
        case
            when design = 'two_day_trips' then 2 * event - (phase = 'marking')::integer else pool
        end as occasion,
        if(design = 'two_day_trips', event, pool) as punch_event
    from capture_record
    where design <> 'two_sample' and problem is null
),

given as (
    select distinct
        site,
        year,
        species,
        study,
        occasion,
        punch_event,
        unnest(list_append(if(layout = 'fish', mark_given, []), lower(label))) as mark,
        if(layout = 'fish', mark_given, []) as punches
    from capture
),

-- A mark given at several events, such as a fin clip, tells of none of them. An event's label
-- serves as its punch where no punch has that name.
punch as (
    select
        site,
        year,
        species,
        study,
        mark,
        min(occasion) as occasion
    from (
        select * from given
        qualify
            list_contains(punches, mark) or not bool_or(list_contains(punches, mark))
                over (partition by site, year, species, study, mark)
    ) as usable
    group by all
    having count(distinct punch_event) = 1
),

legend as (
    select
        site,
        year,
        species,
        study,
        list(struct_pack(mark, occasion) order by mark) as punches
    from punch
    group by all
),

read as (
    select
        capture.*,
        row_number() over same_fish as sighting,
        -- A tagged fish cannot have arrived with the punch of the event that first records it.
        list_sort(list_distinct(list_transform(
            list_filter(
                coalesce(legend.punches, []),
                lambda p: list_contains(capture.marks_carried, p.mark)
                and p.occasion < capture.occasion
                + (capture.tag is null or capture.tag_lost)::integer
            ),
            lambda p: p.occasion
        ))) as punched_at,
        coalesce(list(capture.occasion) over earlier, []) as tag_seen_at,
        coalesce(bool_or(capture.fate = 'dead') over earlier, false) as had_died
    from capture
    left join legend using (site, year, species, study)
    where capture.layout <> 'tally'
    window
        same_fish as (
            partition by capture.site, capture.year, capture.species, capture.study, capture.fish
            order by
                capture.occasion, capture.date, capture.fate = 'dead', not capture.tag_lost,
                len(capture.marks_carried), capture.marks_carried, capture.n_fish
        ),
        earlier as (same_fish rows between unbounded preceding and 1 preceding)
)

select
    site,
    year,
    species,
    study,
    design,
    fish,
    sighting::integer as sighting,
    event,
    occasion,
    n_fish,
    punched_at,
    punched_at || tag_seen_at as seen_at,
    fate = 'released'
    and (identifiable or (design <> 'two_day_trips' and len(seen_at) > 0)) as released_marked,
    case
        when len(seen_at) = 0 and (tag_lost or (tag is null and len(marks_carried) > 0))
            then 'unplaced'
        when list_contains(seen_at, occasion) then 'caught twice'
        when had_died then 'seen after death'
        when sighting = 1 and len(punched_at) > 0 and (tag_lost or tag is not null) then 'rebuilt'
        when design = 'two_day_trips' and not released_marked then 'lost on trip'
        when fate = 'released' and not released_marked then 'left unmarked'
    end as remark
from read
