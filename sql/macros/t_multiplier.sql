-- Student's t for a two-sided interval at a level of 0.8 or 0.95, and NULL at any other.
-- Exact below 3 degrees of freedom, which are rounded down; above, a Cornish-Fisher series in 1/df
-- that is within 0.2%.
create or replace macro t_multiplier(level, df) as (
    case
        when level not in (0.8, 0.95) then null
        when df < 2 then tan(pi() * level / 2)
        when df < 3 then level * sqrt(2 / (1 - level * level))
        when level = 0.8
            then 1.281552 + (0.846585 + (0.570891 + (0.258517 + 0.054396 / df) / df) / df) / df
        else 1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / df) / df) / df) / df
    end
);
