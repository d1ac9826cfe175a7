-- Each [[study]] of season.toml, as it is declared.
-- Grain: site, year, position.
-- Column species: The season's target species.
-- Column position: Place of the study in season.toml, from 0.
-- Column setting: Its settings.
with declared as (
    select
        *,
        unnest(range(json_array_length(settings, 'study')::bigint)) as position,
        unnest(from_json(settings -> 'study', '[{
            "name": "varchar", "title": "varchar", "design": "varchar", "method": "varchar",
            "covers": "varchar", "event_dates": "date[]", "pool_events": "integer[][]",
            "marking_strata": "date[]", "marks": "varchar[]", "pool_marking": "integer[][]",
            "pool_recovery": "integer[][]", "tag_loss": "varchar", "length_strata": "double[]",
            "stream": "varchar", "share": [{"share": "double", "date": "date", "reason": "varchar"}]
        }]')) as setting
    from season
)

select
    site,
    year,
    species,
    setting.name as study,
    position,
    setting,
    source_file
from declared
