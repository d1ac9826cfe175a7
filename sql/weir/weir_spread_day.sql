-- Each day's passage, with the fish of a tally spread evenly over its days.
-- Grain: site, year, species, date.
-- Column fish: Passage; NULL on a missed day.
-- Column tally_days: Days of the longest count that covers this day and has fish.
with shared_out as (
    select
        site,
        year,
        species,
        stage,
        coalesce(end_date, date) - date + 1 as tally_days,
        count / tally_days as share,
        unnest(generate_series(date, coalesce(end_date, date), interval 1 day))::date as date
    from weir_record
    where is_passage and count <> 0
)

select
    site,
    year,
    species,
    date,
    weir_day.cumulative_share,
    if(weir_day.coverage = 'missed', null, coalesce(sum(share order by share), 0)) as fish,
    fish - coalesce(sum(share order by share) filter (stage = 'jack'), 0) as adults,
    max(shared_out.tally_days) as tally_days
from weir_day
left join shared_out using (site, year, species, date)
group by site, year, species, date, weir_day.coverage, weir_day.cumulative_share
