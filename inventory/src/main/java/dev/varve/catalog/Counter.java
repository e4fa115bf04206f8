package dev.varve.catalog;

/** The single numbers that the catalog keeps. Each is zero until set, and is stored by name. */
public enum Counter {
    /** Rises each time a writer opens the database. */
    EPOCH,
    /** Every change up to this position is in segments. The journal is replayed from the next. */
    CHECKPOINT,
    /** The last position when the journal was last closed, which it must still reach. */
    JOURNAL_SEALED,
    /** The first position of the last journal file that is known to have been begun. */
    JOURNAL_FILE,
    /** The last epoch with which every folder was stamped. */
    STAMPED_EPOCH,
    /** The last epoch that ended with a clean close. */
    CLOSED_EPOCH,
    /** The position of the last load or delete that was committed. */
    LAST_CHANGE,
    /** Random, once the database has been restored, rebuilt or made as a replica, and so may part from another copy. */
    TIMELINE,
    /** See {@link Standing}. */
    STANDING,
    /** Of a replica, its primary's {@link #TIMELINE}. */
    FOLLOWED_TIMELINE,
    /** Of a replica, the primary's version that it has. */
    FOLLOWED_VERSION,
    /** Of a replica, the epoch of that version. */
    FOLLOWED_EPOCH,
    /** One once {@code initialImport} is done. */
    IMPORTED,
    NEXT_ORDINAL,
    NEXT_SEGMENT,
    /** Set when a table is dropped, since the journal may still have rows under its id. */
    NEXT_TABLE,
    /** When the stream tier was last written down, in milliseconds since 1970. */
    LAST_END_OF_INTERVAL,
    /** In milliseconds since 1970; until the first end of day, when the database was made. */
    LAST_END_OF_DAY,
    /** The position at which the last day ended. Later changes are of the present one. */
    DAY_START,
    /** One while ordinal segments up to {@link #DAY_START} may have yet to go to their dates. */
    DAY_UNFINISHED
}
