package dev.varve.store;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.journal.Journal;
import dev.varve.journal.JournalReader;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.JournalSync;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The time for which one process writes a database's folders, as their primary or as a replica. */
public final class Epoch {
    private static final Logger LOG = LoggerFactory.getLogger(Epoch.class);

    private Epoch() {}

    /**
     * Starts one, together with some changes, once the journal has been read to its end. It is committed before any
     * stamp shows it.
     */
    public static Journal begin(
            AssemblySpec assembly,
            Catalog catalog,
            Stores stores,
            JournalReader journal,
            JournalSync sync,
            List<Change> first) {
        Version found = catalog.current();
        long epoch = found.counter(Counter.EPOCH) + 1;
        List<Change> changes = new ArrayList<>(first);
        changes.add(new Change.SetCounter(Counter.EPOCH, epoch));
        if (!Stores.journalMayHoldEntries(found)) {
            // The journal's folder may be about to be made anew, which a crash must not turn into a lost journal.
            changes.add(new Change.SetCounter(Counter.CLOSED_EPOCH, epoch));
        }
        List<Change> stamped = new ArrayList<>(stores.stamp(catalog.commit(changes)));
        stamped.add(new Change.SetCounter(Counter.CLOSED_EPOCH, found.counter(Counter.CLOSED_EPOCH)));
        stamped.add(new Change.SetCounter(Counter.STAMPED_EPOCH, epoch));
        stamped.add(new Change.SetCounter(Counter.JOURNAL_FILE, journal.begunFile()));
        catalog.commit(stamped);
        catalog.noteVersionsIn(assembly.policy().dateTiers().get(0).folder());
        return new Journal(journal, sync, start -> noteJournalFile(catalog, start));
    }

    /** Ends it cleanly, with the journal sealed at a position. */
    public static void end(Catalog catalog, long sealed) {
        catalog.commitLast(List.of(
                new Change.SetCounter(Counter.JOURNAL_SEALED, sealed),
                new Change.SetCounter(Counter.CLOSED_EPOCH, catalog.current().counter(Counter.EPOCH))));
    }

    /** Whether the last one ended cleanly, and so left no file half written. */
    public static boolean hasEnded(Version version) {
        long epoch = version.counter(Counter.EPOCH);
        return epoch > 0
                && version.counter(Counter.CLOSED_EPOCH) == epoch
                && version.counter(Counter.STAMPED_EPOCH) == epoch;
    }

    /** The note only serves to tell that the file has gone missing, so a batch does not fail for want of it. */
    private static void noteJournalFile(Catalog catalog, long start) {
        try {
            catalog.commit(List.of(new Change.SetCounter(Counter.JOURNAL_FILE, start)));
        } catch (Fault fault) {
            LOG.warn("a new journal file could not be noted in the catalog: {}", fault.getMessage());
        }
    }
}
