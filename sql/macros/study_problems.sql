-- The code and the words for each thing that study_note can say; {} stands for the number of fish.
create or replace macro study_problems() as table
    select
        words.problem,
        if(entry.level = 'note', 'ok', entry.level) as status,
        words.note,
        code
    from (
        values
        ('no records', 'no_records', 'The study has no sampling events in capture_event.'),
        (
            'design in doubt', 'design_in_doubt',
            'Fish were both marked and recaptured at several events, and these were pooled as two'
            || ' samples. Declare the design in season.toml.'
        ),
        (
            'taken as closed', 'taken_as_closed',
            'The tallies were read as a Schnabel study, in which no fish enters or dies.'
        ),
        (
            'wrong dates', 'setting_not_used',
            'event_dates was not used: it needs one date for each digit of the histories.'
        ),
        (
            'wrong pool', 'setting_not_used',
            'A pool in season.toml names an event or stratum that the study cannot pool.'
        ),
        (
            'empty history',
            'rows_left_out',
            'The estimate leaves out {} fish whose history has no capture.'
        ),
        (
            'short history', 'rows_left_out',
            'The estimate leaves out {} fish whose history is shorter than the others.'
        ),
        (
            'wrong layout', 'rows_left_out',
            'The estimate leaves out {} fish in rows of a kind that this design cannot read.'
        ),
        (
            'mixed layouts', 'rows_left_out',
            'The estimate leaves out {} fish in rows of another layout than the rest of the '
            || 'study.'
        ),
        (
            'phase in doubt', 'phase_guessed',
            'The marks include {} fish with a batch mark and no phase, which may instead have been'
            || ' punched at recovery. Give each row its phase.'
        ),
        (
            'both phases', 'phase_guessed',
            'The phase of {} fish was guessed, in samples that seem both to mark and to recover.'
            || ' Give each row its phase.'
        ),
        (
            'first sample', 'rows_interpreted',
            'A sample that marked {} fish had no marks to find, and is not a recovery event.'
        ),
        (
            'no phase', 'rows_interpreted',
            'The phase of {} fish was worked out from their tags and marks.'
        ),
        (
            'long trip', 'phase_guessed',
            'A trip lasts over two days, and {} fish caught later went into its second day. Give '
            || 'each row its event and phase.'
        ),
        (
            'unplaced', 'marks_not_traced',
            'The estimate leaves out {} marked fish whose earlier capture no tag or punch '
            || 'identifies, and so may be too high.'
        ),
        (
            'caught twice', 'repeat_captures',
            'Repeat captures within an event were not counted again ({} fish).'
        ),
        (
            'seen after death', 'seen_after_death',
            'The estimate takes {} fish recorded as dead and seen again later to have lived.'
        ),
        (
            'rebuilt', 'rows_interpreted',
            'The earlier captures of {} fish without their first tag were rebuilt from punches.'
        ),
        (
            'unmatched punches', 'marks_not_traced',
            'The punches of {} fish match no fish released, so as many may be counted twice.'
        ),
        (
            'left unmarked', 'not_released',
            'The estimate treats {} fish released with no tag or mark as lost on capture.'
        ),
        (
            'lost on trip', 'not_released',
            'The marks released include {} fish that died or went unmarked.'
        ),
        (
            'later trip', 'marks_not_traced',
            'The earlier marks include {} fish said to be marked on the same or a later trip.'
        ),
        (
            'no trip', 'marks_not_traced',
            'On pooled trips, {} earlier marks of unstated origin were taken to come from within '
            || 'the pool.'
        ),
        ('weir marks', 'rows_interpreted', 'The marks are the {} fish marked at the weir.'),
        (
            'marked twice', 'repeat_captures',
            'Fish that already bore a mark were not counted as marked again ({} fish).'
        ),
        (
            'not marked', 'not_released',
            'The marks leave out {} fish of the marking phase that died or went unmarked.'
        ),
        (
            'recovered twice', 'repeat_captures',
            'Repeat recoveries were not counted again ({} fish).'
        ),
        (
            'partly punched', 'partly_punched',
            'Only some of the unmarked fish were punched ({} fish), so it is not known how many '
            || 'were seen twice.'
        ),
        (
            'seen again', 'repeat_captures',
            'Unmarked fish were given nothing to show that they had been examined, so every '
            || 'sighting counts, marked or not, and the estimate is Bailey''s ({} marked fish were '
            || 'seen again).'
        ),
        (
            'tag loss: reduce_marks', 'tag_loss',
            'Tags were missing from {} marked fish; the marks released were reduced at that rate,'
            || ' and those fish counted as unmarked.'
        ),
        (
            'tag loss: already_reduced', 'tag_loss',
            'Tags were missing from {} marked fish, for which the marks released were already '
            || 'reduced.'
        ),
        ('tag loss: apportion', 'tag_loss', 'The recaptures include {} fish without a tag.'),
        (
            'new tag', 'rows_interpreted',
            'Many tags of the recovery phase are not from the marking phase, so the {} fish that '
            || 'bore them were taken to be unmarked, and tagged only then.'
        ),
        (
            'unknown tag', 'marks_not_traced',
            'The recaptures include {} fish whose tag is not among those put on.'
        ),
        (
            'unknown mark', 'marks_not_traced',
            'The recaptures include {} fish whose mark is not among those given.'
        ),
        (
            'no stratum', 'rows_interpreted',
            'The recaptures include {} fish of unknown marking stratum, shared among the strata '
            || 'like the rest.'
        ),
        (
            'too few examined', 'sample_incomplete',
            'Recovery events with {} recaptured fish record fewer fish examined, or none.'
        ),
        (
            'recaptures blank', 'sample_incomplete',
            'Recovery events with {} fish examined record no number of recaptures, and were taken'
            || ' to have none.'
        )
    ) as words (problem, code, note)
    inner join caveat_codes() as entry using (code);
