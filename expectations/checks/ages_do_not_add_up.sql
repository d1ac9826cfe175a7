-- Fish by age that add up to over 5% more than their total, or to a fifth less than a brood's total
-- in a table whose other broods add up.
-- Severity: warning
-- Table: annual_record
-- When: quantity in ('brood_returns', 'run_at_age', 'escapement_at_age')
-- Column: value
-- Message: The ages of {subject} add up to {value:,} fish, but its total is {total:,}.
-- Mend: Look for an age or a total that is mistyped.
with aged as (
    select
        site,
        year,
        species,
        case quantity
            when 'run_at_age' then 'total_run'
            when 'escapement_at_age' then 'escapement'
            else quantity
        end as whole,
        -- Total ages beside European ones are the same fish again.
        contains(age, '.') as is_european,
        min(source_file) as source_file,
        min(source_sheet) as source_sheet,
        min(source_line) as source_line,
        count(*) as ages,
        round(sum(value)) as fish
    from annual_record
    where
        quantity in ('brood_returns', 'run_at_age', 'escapement_at_age')
        and age is not null and value is not null and start_date is null
    group by all
)

select
    aged.* exclude (fish),
    aged.fish as value,
    stated.value as total,
    case aged.whole
        when 'brood_returns' then 'the brood'
        when 'total_run' then 'the run'
        else 'the escapement'
    end || ' of ' || aged.year as subject
from aged
inner join annual_record as stated
    on
        aged.site = stated.site and aged.year = stated.year and aged.species = stated.species
        and aged.whole = stated.quantity and stated.age is null and stated.start_date is null
where stated.value > 0
window same_table as (partition by aged.site, aged.species, aged.whole)
qualify
    -- The ages of a run may be percentages.
    aged.fish > greatest(1.05 * stated.value + aged.ages, if(aged.whole = 'total_run', 105, 0))
    or (
        aged.whole = 'brood_returns' and aged.fish between 1 and 0.8 * stated.value
        and aged.ages = max(aged.ages) over same_table
        and quantile_cont(aged.fish / stated.value, 0.25) over same_table >= 0.95
    )
