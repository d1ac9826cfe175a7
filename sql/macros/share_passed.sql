-- Share of an earlier run that had passed by the end of a day, from its daily cumulative shares.
-- The day is moved back by whole calendar years. NULL where it falls inside a tally.
create or replace macro share_passed(shares, first_date, day, years_back) as (
    case
        when (day - to_years(years_back))::date < first_date then 0
        else shares[least((day - to_years(years_back))::date - first_date + 1, len(shares))]
    end
);
