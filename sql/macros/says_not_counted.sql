-- Whether a crew's comment says that nobody counted, or that fish could not be seen.
create or replace macro says_not_counted(comment) as regexp_matches(
    regexp_replace(lower(comment), '(not|less|slightly|bit|longer) (turbid|murky|muddy)', '', 'g'),
    'not (counted|watched|reviewed|recorded|operat|visible)'
    || '|no (count|data|video|file|footage|visib)|\bmissed\b|turbid|murky|muddy|(zero|poor) vis'
    || '|(n.t|not|unable to|too \w+ to) (count\b|see *($|[.,;]|(the )?(panel|bottom)))'
    || '|(weir|tower|sonar|didson|aris|video|camera|counter|power|generator|lights?) '
    || '(was |is |were )?(out|down|off|blown|fail|dead)'
    || '|washed out|blown out|inoperable|outage|malfunction|offline'
);

-- True for a comment that fish may have got past a count.
create or replace macro says_fish_missed(comment) as regexp_matches(
    regexp_replace(
        lower(comment),
        '(no|not|never|nearly|almost|without) (\w+ )?(flood|breach|overtop|submerg|leak)', '', 'g'
    ),
    '(not|n.t|no longer) fish.?tight|over.?topp|\bbreached'
    || '|(partial|incomplete|minimum) (day )?count'
    || '|count (is |was )?(partial|incomplete|a minimum)|passed uncounted|uncounted (fish|passage)'
    || '|(weir|panels?|pickets?|fence) (\w+ ){0,2}(flooded|submerged|under ?water|washed out|blown)'
    || '|(pickets?|panels?) (\w+ )?(pulled|removed)[^.]*(high water|flood)'
    || '|(high water|flood)[^.]*(pickets?|panels?) (\w+ )?(pulled|removed)'
);

-- True for a comment that the figure beside it is an estimate.
create or replace macro says_estimated(comment) as regexp_matches(
    lower(comment),
    'interpolat|imputed|^\W*estimated?\W*$|(count|passage) (is |was )?estimated'
    || '|estimated (count|by|from)'
);
