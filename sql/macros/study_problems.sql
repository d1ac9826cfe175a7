-- The words for each thing that study_note can say; {} stands for the number of fish.
create or replace macro study_problems() as table
    select words.*
    from (
        values
        ('no records', 'caution', 'The study has no sampling events in capture_event.'),
        (
            'design in doubt', 'caution',
            'Fish were both marked and recaptured at several events, and these were pooled as two'
            || ' samples. Declare the design in season.toml.'
        ),
        (
            'taken as closed', 'ok',
            'The tallies were read as a Schnabel study, in which no fish enters or dies.'
        ),
        (
            'wrong dates', 'caution',
            'event_dates was not used: it needs one date for each digit of the histories.'
        ),
        (
            'wrong pool', 'caution',
            'A pool in season.toml names an event or stratum that the study cannot pool.'
        ),
        (
            'empty history',
            'caution',
            'The estimate leaves out {} fish whose history has no capture.'
        ),
        (
            'short history', 'caution',
            'The estimate leaves out {} fish whose history is shorter than the others.'
        ),
        (
            'wrong layout', 'caution',
            'The estimate leaves out {} fish in rows of a kind that this design cannot read.'
        ),
        (
            'mixed layouts', 'caution',
            'The estimate leaves out {} fish in rows of another layout than the rest of the '
            || 'study.'
        ),
        (
            'phase in doubt', 'caution',
            'The marks include {} fish with a batch mark and no phase, which may instead have been'
            || ' punched at recovery. Give each row its phase.'
        ),
        (
            'both phases', 'caution',
            'The phase of {} fish was guessed, in samples that seem both to mark and to recover.'
            || ' Give each row its phase.'
        ),
        (
            'first sample', 'ok',
            'A sample that marked {} fish had no marks to find, and is not a recovery event.'
        ),
        ('no phase', 'ok', 'The phase of {} fish was worked out from their tags and marks.'),
        (
            'long trip', 'caution',
            'A trip lasts over two days, and {} fish caught later went into its second day. Give '
            || 'each row its event and phase.'
        ),
        (
            'unplaced', 'caution',
            'The estimate leaves out {} marked fish whose earlier capture no tag or punch '
            || 'identifies, and so may be too high.'
        ),
        ('caught twice', 'ok', 'Repeat captures within an event were not counted again ({} fish).'),
        (
            'seen after death', 'caution',
            'The estimate takes {} fish recorded as dead and seen again later to have lived.'
        ),
        (
            'rebuilt', 'ok',
            'The earlier captures of {} fish without their first tag were rebuilt from punches.'
        ),
        (
            'unmatched punches', 'caution',
            'The punches of {} fish match no fish released, so as many may be counted twice.'
        ),
        (
            'left unmarked', 'ok',
            'The estimate treats {} fish released with no tag or mark as lost on capture.'
        ),
        ('lost on trip', 'ok', 'The marks released include {} fish that died or went unmarked.'),
        (
            'later trip', 'caution',
            'The earlier marks include {} fish said to be marked on the same or a later trip.'
        ),
        (
            'no trip', 'caution',
            'On pooled trips, {} earlier marks of unstated origin were taken to come from within '
            || 'the pool.'
        ),
        ('weir marks', 'ok', 'The marks are the {} fish marked at the weir.'),
        (
            'marked twice', 'ok',
            'Fish that already bore a mark were not counted as marked again ({} fish).'
        ),
        (
            'not marked', 'ok',
            'The marks leave out {} fish of the marking phase that died or went unmarked.'
        ),
        ('recovered twice', 'ok', 'Repeat recoveries were not counted again ({} fish).'),
        (
            'tag loss: reduce_marks', 'ok',
            'Tags were missing from {} marked fish; the marks released were reduced at that rate,'
            || ' and those fish counted as unmarked.'
        ),
        (
            'tag loss: already_reduced', 'ok',
            'Tags were missing from {} marked fish, for which the marks released were already '
            || 'reduced.'
        ),
        ('tag loss: apportion', 'ok', 'The recaptures include {} fish without a tag.'),
        (
            'new tag', 'ok',
            'Many tags of the recovery phase are not from the marking phase, so the {} fish that '
            || 'bore them were taken to be unmarked, and tagged only then.'
        ),
        (
            'unknown tag', 'caution',
            'The recaptures include {} fish whose tag is not among those put on.'
        ),
        (
            'unknown mark', 'caution',
            'The recaptures include {} fish whose mark is not among those given.'
        ),
        (
            'no stratum', 'ok',
            'The recaptures include {} fish of unknown marking stratum, shared among the strata '
            || 'like the rest.'
        ),
        (
            'too few examined', 'caution',
            'Recovery events with {} recaptured fish record fewer fish examined, or none.'
        ),
        (
            'recaptures blank', 'caution',
            'Recovery events with {} fish examined record no number of recaptures, and were taken'
            || ' to have none.'
        )
    ) as words (problem, status, note);
