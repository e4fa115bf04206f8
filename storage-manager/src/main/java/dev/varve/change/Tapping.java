package dev.varve.change;

import dev.varve.store.Snapshot;
import java.time.LocalDate;
import java.util.List;

/**
 * The start of following some tables: what they hold, and a mailbox for all that comes after.
 *
 * @param days those that this writer has ended
 * @param number that of the last letter whose change the snapshot has
 */
public record Tapping(Snapshot snapshot, List<LocalDate> days, Mailbox mailbox, long number) {}
