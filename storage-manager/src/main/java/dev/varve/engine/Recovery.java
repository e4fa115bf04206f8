package dev.varve.engine;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Standing;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.event.Operation;
import dev.varve.fault.Fault;
import dev.varve.journal.Journal;
import dev.varve.journal.JournalReader;
import dev.varve.schema.Reconciliation;
import dev.varve.schema.Tables;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.Epoch;
import dev.varve.store.ObjectClients;
import dev.varve.store.Stores;
import dev.varve.stream.StreamTier;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * The steps from a locked catalog to a database that takes writes. Everything is checked before anything is changed,
 * and each step can be repeated, so a crash during recovery needs no recovery of its own.
 */
final class Recovery {

    private final AssemblySpec assembly;
    private final Catalog catalog;
    private final Clock clock;
    private final Version found;
    private final Stores stores;
    private final Reconciliation schema;
    private final Tables tables;
    private final JournalReader journal;

    Recovery(AssemblySpec assembly, Disk disk, ObjectClients clients, Catalog catalog, Clock clock) {
        this.assembly = assembly;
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
            boolean[] holds = {!version.partitions(table).isEmpty()};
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

    boolean changesTables() {
        return !found.tables().isEmpty() && !schema.changes().isEmpty();
    }

    Tables tables() {
        return tables;
    }

    /** The rows in the journal, for the caller to close. */
    StreamTier replayed() {
        StreamTier stream = new StreamTier(journal.position());
        try {
            DoubleSupplier progress = journal.progress();
            journal.readOn(entry -> {
                stream.replay(entry, tables, found.counter(Counter.DAY_START));
                Operation.reached(progress.getAsDouble());
            });
            journal.requireWhole(journal.lastFileStart());
            return stream;
        } catch (RuntimeException | Error e) {
            stream.close();
            throw e;
        }
    }

    /** Starts a new epoch, after {@link #replayed}. */
    Journal resume() {
        List<Change> changes = new ArrayList<>(schema.changes());
        if (found.number() == 0) {
            changes.add(new Change.SetCounter(Counter.LAST_END_OF_DAY, clock.millis()));
        }
        // Without a journal, or on a replica, the day's last changes may be missing, and their positions used again.
        if (found.counter(Counter.DAY_START) > journal.position()) {
            changes.add(new Change.SetCounter(Counter.DAY_START, journal.position()));
        }
        return Epoch.begin(
                assembly, catalog, stores, journal, assembly.settings().journalSync(), changes);
    }

    static void requireStanding(Version version, Standing expected) {
        if (Standing.of(version) != expected) {
            Standing.requireReadable(version);
            throw new Fault(
                    Fault.Kind.STATE,
                    "this database is a replica, and takes no writes; run it with --follow, or make it a primary with 'varve promote'");
        }
    }
}
