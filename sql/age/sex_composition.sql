-- The sexes of the escapement. They are those of the aged fish, which is age_composition summed
-- over ages, unless under half of the sexed fish were aged. Then they are those of sex_ratio.
-- Grain: site, year, species, method, sex.
-- Column n: Fish of this sex.
-- Column aged_only: True for the aged fish alone, false for every fish sexed.
with either as (
    select
        site,
        year,
        species,
        method,
        sex,
        n,
        proportion,
        se,
        true as aged_only
    from age_group_proportion
    where source = 'escapement' and total_age is null
    union all
    select
        site,
        year,
        species,
        method,
        sex,
        n,
        proportion,
        se,
        false as aged_only
    from sex_ratio
    where source = 'escapement'
)

select * from either
qualify aged_only = (
    sum(case when not aged_only then -n when sex <> 'unknown' then 2 * n else 0 end)
    filter (method = 'pooled') over (partition by site, year, species) >= 0
)
