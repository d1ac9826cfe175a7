-- Each year's spawners: the escapement, less the fish in it that did not spawn above the weir.
-- Nothing is taken off an estimate made on the spawning grounds, which never held those fish.
-- Broodstock that is both in the trap's rows and in annual_record counts once. A year with no
-- season takes the settings of the site's next season.
-- Grain: site, year, species.
-- Stored: site
-- Column is_at_weir: True where the escapement is of fish as they passed the weir or were marked.
-- Column jacks: Jacks in the escapement, by their share of the weir count; NULL where none is
--   counted.
with removed as (
    select
        site,
        year,
        species,
        sum(fish order by fish) filter (kind = 'fallback') as fallback,
        sum(fish order by fish) filter (kind = 'broodstock') as broodstock,
        sum(fish order by fish) filter (kind = 'deaths') as deaths,
        sum(fish order by fish) filter (kind = 'moved') as moved,
        sum(fish order by fish) filter (stage = 'jack') as jacks
    from weir_removal
    group by all
),

figures as (
    select
        site,
        year,
        species,
        coalesce(choice.escapement, annual_figure.escapement) as escapement,
        choice.escapement is null
        or choice.study = 'weir' or choice.method in ('petersen', 'darroch', 'published')
            as is_at_weir,
        annual_figure.broodstock
    from escapement_choice as choice
    full join annual_figure using (site, year, species)
),

setting as (
    select
        site,
        year as set_in,
        not_subtracted
    from weir_setting
),

lines as (
    select
        site,
        year,
        species,
        escapement,
        is_at_weir,
        coalesce(removed.fallback, 0) * is_at_weir::integer as fallback,
        greatest(
            removed.broodstock,
            if(list_contains(not_subtracted, 'broodstock'), 0, figures.broodstock),
            0
        ) * is_at_weir::integer as broodstock,
        coalesce(removed.deaths, 0) * is_at_weir::integer as deaths,
        coalesce(removed.moved, 0) * is_at_weir::integer as moved,
        coalesce(harvest_total.above_weir, 0) * is_at_weir::integer as harvest_above_weir,
        escapement * nullif(weir_season.jacks, 0) / nullif(weir_season.total, 0) as jacks,
        coalesce(removed.jacks, 0) * is_at_weir::integer as jacks_removed
    from figures
    left join removed using (site, year, species)
    left join harvest_total using (site, year, species)
    left join weir_season using (site, year, species)
    left join setting using (site)
    where escapement is not null
    qualify row_number() over (
        partition by site, year, species order by set_in < year, abs(set_in - year)
    ) = 1
)

select
    * exclude (jacks_removed),
    greatest(escapement - fallback - broodstock - deaths - moved - harvest_above_weir, 0)
        as spawners,
    greatest(spawners - greatest(jacks - jacks_removed, 0), 0) as adult_spawners
from lines
