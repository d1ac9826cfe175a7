-- The median of other years' shares outside a count's dates, where that is enough to doubt the
-- count: over a tenth, or over a quarter if one year alone says so. Otherwise NULL.
create or replace macro usually_missed(share) as case
    when median(share) > if(count(share) = 1, 0.25, 0.1) then median(share)
end;
