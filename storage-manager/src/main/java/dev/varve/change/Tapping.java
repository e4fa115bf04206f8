package dev.varve.change;

import dev.varve.store.Snapshot;

/**
 * The start of following some tables: what they hold, and a mailbox for all that comes after.
 *
 * @param dayStart the position of the last end of day, if this writer has made one. Rows up to it may still be in the
 *     stream tier or the IDB.
 * @param days how many this writer has ended
 * @param number that of the last letter whose change the snapshot has
 */
public record Tapping(Snapshot snapshot, long dayStart, long days, Mailbox mailbox, long number) {}
