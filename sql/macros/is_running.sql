-- Whether the run is strong at one end of a count, from that end's figures in weir_span. A run that
-- comes in pulses may rest for a few days, so the whole week at the end of a long count tells too.
create or replace macro is_running(strength, week_share, days) as (
    strength is not null
    and (strength > 0.2 or (days >= 28 and week_share > if(strength > 0.05, 0.1, 0.2)))
);
