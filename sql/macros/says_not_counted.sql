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
