-- What a count's missed days may hide, judged by the days on either side of each gap.
-- Grain: site, year, species.
-- Stored: season
-- Column omits_empty_days: True where the file never gives the species a zero or a blank.
-- Column any_grave: True where a gap lasts a week, or lies in the middle 90% of the run.
-- Column gap_share: Share of the run that the gaps would hold.
with worked as (
    select
        site,
        year,
        list(distinct date) filter (count is not null and count_type <> 'not_counted') as dates,
        list(distinct species) filter (count is null or count = 0 or count_type = 'not_counted')
            as lists_empty_days
    from weir_record
    where count_type <> 'removed'
    group by site, year
),

-- A day between two small counts, on which the weir counted other fish, very likely had none.
outages as (
    select
        weir_outage.*,
        list_contains(worked.lists_empty_days, species) is not true as omits_empty_days,
        list_avg([mean_before, mean_after]) as usual,
        omits_empty_days and usual < 5 and days = len(
            list_filter(worked.dates, lambda day: day between start_date and end_date)
        ) as is_empty
    from weir_outage
    inner join worked using (site, year)
)

select
    site,
    year,
    species,
    bool_or(omits_empty_days) as omits_empty_days,
    bool_or(
        is_empty is not true and (days >= 7 or share_before between 0.05 and 0.95 or usual is null)
    ) as any_grave,
    1 - weir_season.total / nullif(
        weir_season.total + sum(days * usual order by start_date) filter (not is_empty), 0
    ) as gap_share
from outages
inner join weir_season using (site, year, species)
group by site, year, species, weir_season.total
