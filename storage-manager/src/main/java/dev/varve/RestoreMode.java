package dev.varve;

/** What a restored database may do with its object tiers, which it shares with the database that the snapshot is of. */
public enum RestoreMode {
    /** It reads them and never changes them, so it can run beside the other. Migrating to them fails. */
    BESIDE,
    /** It replaces the other, which is refused once the restored one has changed them. */
    TAKE_OVER
}
