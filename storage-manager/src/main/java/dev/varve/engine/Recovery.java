package dev.varve.engine;

import dev.varve.assembly.AssemblySpec;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.event.Operation;
import dev.varve.fault.Fault;
import dev.varve.journal.Journal;
import dev.varve.journal.JournalReader;
import dev.varve.schema.Reconciliation;
import dev.varve.schema.Tables;
import dev.varve.store.ObjectClients;
import dev.varve.store.Stores;
import dev.varve.stream.Generation;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The steps from a locked catalog to a database that takes writes. Everything is checked before anything is changed,
 * and each step can be repeated, so a crash during recovery needs no recovery of its own.
 */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

    private final AssemblySpec assembly;
    private final Disk disk;
    private final Catalog catalog;
    private final Clock clock;
    private final Version found;
    private final Stores stores;
    private final Reconciliation schema;
    private final Tables tables;
    private final JournalReader journal;

    Recovery(AssemblySpec assembly, Disk disk, ObjectClients clients, Catalog catalog, Clock clock) {
        this.assembly = assembly;
        this.disk = disk;
        this.catalog = catalog;
        this.clock = clock;
        this.found = catalog.current();
        this.stores = new Stores(disk, assembly, clients);
        stores.requireMatch(found);
        stores.requireNotAheadOf(found);
        this.schema = reconcile(assembly, disk, found);
        this.tables = schema.forWriter();
        this.journal = new JournalReader(disk, assembly.journalFolder(), found);
    }

    static Reconciliation reconcile(AssemblySpec assembly, Disk disk, Version version) {
        return new Reconciliation(assembly.tables(), assembly.confirmedDrops(), version, table -> {
            boolean[] holds = {
                !version.partitions(table, Integer.MIN_VALUE, Integer.MAX_VALUE).isEmpty()
            };
            if (!holds[0]) {
                new JournalReader(disk, assembly.journalFolder(), version)
                        .readOn(entry -> holds[0] |= entry.parts().stream()
                                .anyMatch(part ->
                                        part.table() == table && part.rows().blockCount() > 0));
            }
            return holds[0];
        });
    }

    Stores stores() {
        return stores;
    }

    Tables tables() {
        return tables;
    }

    /** The rows in the journal, for the caller to close. */
    Generation replayed() {
        try (Generation generation = new Generation(journal.position())) {
            DoubleSupplier progress = journal.progress();
            journal.readOn(entry -> {
                generation.replay(entry, tables);
                Operation.reached(progress.getAsDouble());
            });
            journal.requireWhole(journal.lastFileStart());
            generation.retain();
            return generation;
        }
    }

    /** Starts a new epoch, after {@link #replayed}. It is committed before any stamp shows it. */
    Journal resume() {
        List<Change> changes = new ArrayList<>(schema.changes());
        changes.add(new Change.SetCounter(Counter.EPOCH, found.counter(Counter.EPOCH) + 1));
        if (found.number() == 0) {
            changes.add(new Change.SetCounter(Counter.LAST_END_OF_DAY, clock.millis()));
        }
        if (!Stores.journalMayHoldEntries(found)) {
            // The journal's folder may be about to be made anew, which a crash must not turn into a lost journal.
            changes.add(new Change.SetCounter(Counter.CLOSED_EPOCH, found.counter(Counter.EPOCH) + 1));
        }
        List<Change> stamped = new ArrayList<>(stores.stamp(catalog.commit(changes)));
        stamped.add(new Change.SetCounter(Counter.CLOSED_EPOCH, found.counter(Counter.CLOSED_EPOCH)));
        stamped.add(new Change.SetCounter(Counter.STAMPED_EPOCH, found.counter(Counter.EPOCH) + 1));
        stamped.add(new Change.SetCounter(Counter.JOURNAL_FILE, journal.begunFile()));
        catalog.noteVersionsIn(assembly.policy().dateTiers().get(0).folder());
        catalog.commit(stamped);
        return new Journal(
                disk,
                assembly.journalFolder(),
                found.database(),
                assembly.settings().journalSync(),
                journal,
                this::noteJournalFile);
    }

    /** The note only serves to tell that the file has gone missing, so a batch does not fail for want of it. */
    private void noteJournalFile(long start) {
        try {
            catalog.commit(List.of(new Change.SetCounter(Counter.JOURNAL_FILE, start)));
        } catch (Fault fault) {
            LOG.warn("a new journal file could not be noted in the catalog: {}", fault.getMessage());
        }
    }
}
