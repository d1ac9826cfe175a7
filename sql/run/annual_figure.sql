-- A year's published figures from annual_record, side by side. Part-year figures are left out.
-- Grain: site, year, species.
-- Column escapement: The official escapement as published.
-- Column harvest: The on-site harvest estimate as published.
-- Column terminal_run: The terminal run as printed, which is never used in a calculation.
select
    site,
    year,
    species,
    max(value) filter (quantity = 'escapement') as escapement,
    max(method) filter (quantity = 'escapement') as escapement_method,
    max(coalesce(se, cv * value)) filter (quantity = 'escapement') as escapement_se,
    max(ci_low) filter (quantity = 'escapement') as escapement_ci_low,
    max(ci_high) filter (quantity = 'escapement') as escapement_ci_high,
    max(value) filter (quantity = 'harvest') as harvest,
    max(coalesce(se, cv * value)) filter (quantity = 'harvest') as harvest_se,
    max(value) filter (quantity = 'permit_harvest') as permit_harvest,
    max(value) filter (quantity = 'permits') as permits,
    max(value) filter (quantity = 'commercial_harvest') as commercial_harvest,
    max(value) filter (quantity = 'broodstock') as broodstock,
    max(value) filter (quantity = 'terminal_run') as terminal_run,
    string_agg(distinct citation, '; ' order by citation) as citation,
    string_agg(distinct note, ' ' order by note) as note
from annual_record
where
    start_date is null and end_date is null and value is not null
    and quantity in (
        'escapement', 'harvest', 'permit_harvest', 'permits', 'commercial_harvest', 'broodstock',
        'terminal_run'
    )
group by all
