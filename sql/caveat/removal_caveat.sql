-- The caveats on what is taken off an escapement to leave its spawners. Those of the escapement
-- itself are not repeated. The words give no harvest, which may be confidential.
-- Grain: site, year, species, code.
with sums as (
    select
        *,
        escapement - fallback - broodstock - deaths - moved - harvest_above_weir as left_over,
        in_words(list_filter([
            if(fallback > 0, number_of(fallback, 'fish', 'fish') || ' that went back down', null),
            if(
                broodstock > 0, number_of(broodstock, 'fish', 'fish') || ' taken for broodstock',
                null
            ),
            if(deaths > 0, number_of(deaths, 'fish', 'fish') || ' that died at the weir', null),
            if(moved > 0, number_of(moved, 'fish', 'fish') || ' released elsewhere', null),
            if(harvest_above_weir > 0, 'the harvest above the weir', null)
        ], lambda part: part is not null)) as taken_off
    from spawner_total
)

select
    site,
    year,
    species,
    if(rule['code'] = 'not_all_spawned', 'escapement', 'spawners') as figure,
    unnest(rule)
from (
    select
        site,
        year,
        species,
        unnest([
            caveat_if(
                taken_off is not null, 'not_all_spawned',
                format('The spawners are this figure less {}.', taken_off)
            ),
            caveat_if(
                taken_off is not null and left_over < 0, 'removals_exceed_count',
                'More fish were taken off the escapement than it holds.'
            ),
            caveat_if(
                fallback > escapement
                / if(regexp_matches(species, 'steelhead|trout|varden|char'), 20, 3),
                'fallback_in_doubt',
                format(
                    'The {} that went down are taken off the spawners, but may have spawned first.',
                    number_of(fallback, 'fish', 'fish')
                )
            )
        ]) as rule
    from sums
) as rules
where rule is not null

union all by name

select
    site,
    year,
    species,
    'spawners' as figure,
    caveat.code,
    format('The harvest above the weir is in doubt: {}.', caveat.phrase) as detail,
    'harvest' as from_figure,
    year as from_year
from sums
inner join harvest_caveat as caveat using (site, year, species)
where caveat.level = 'caution' and harvest_above_weir > escapement / 20
