-- Whether a known total speaks for a party or an open day: it does unless they name different
-- fisheries, gears, strata or sides of the weir. The scopes are those of harvest_entry.
create or replace macro within_scope(its_scope, total_scope) as coalesce(
    its_scope[1] = total_scope[1] and its_scope[2] = total_scope[2]
    and its_scope[3] = total_scope[3] and its_scope[4] = total_scope[4],
    true
);
