package dev.varve.engine;

import dev.varve.assembly.AssemblySpec;
import dev.varve.catalog.CatalogFollower;
import dev.varve.catalog.Pin;
import dev.varve.catalog.StoredSegment;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import dev.varve.journal.JournalReader;
import dev.varve.segment.LocalBody;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** What reading every stored byte again has found: a fault for each damaged file. */
public record Audit(long segments, long bytes, List<Fault> faults) {

    /** Reads from the disk, whatever is cached: the catalog, the stamps, the journal and every segment. */
    public static Audit of(AssemblySpec assembly, Disk disk) {
        try (CatalogFollower catalog = new CatalogFollower(
                        disk, assembly.catalogFolder(), assembly.settings().reloadTimeout(), Clock.systemUTC());
                Pin pin = catalog.pin()) {
            Version version = pin.version();
            if (version.number() == 0) {
                throw new Fault(Fault.Kind.IO, "there is no catalog in " + assembly.catalogFolder());
            }
            Stores stores = new Stores(disk, assembly);
            stores.requireMatch(version);
            stores.requireNotAheadOf(catalog.refresh());
            List<StoredSegment> segments = version.segments().toList();
            List<Fault> faults = new ArrayList<>(journalFaults(assembly, disk, version, catalog));
            Workers.ALL_CORES
                    .map(segments, segment -> LocalBody.verify(disk, stores.path(segment.place()), segment.summary()))
                    .forEach(faults::addAll);
            return new Audit(
                    segments.size(),
                    segments.stream().mapToLong(s -> s.summary().bytes()).sum(),
                    faults);
        } catch (Fault fault) {
            return new Audit(0, 0, List.of(fault));
        }
    }

    private static List<Fault> journalFaults(
            AssemblySpec assembly, Disk disk, Version version, CatalogFollower catalog) {
        try {
            JournalReader journal = new JournalReader(disk, assembly.journalFolder(), version);
            long lastFileStart = journal.lastFileStart();
            journal.readOn(entry -> {});

            if (!journal.isOvertakenBy(catalog.refresh())) {
                journal.requireWhole(lastFileStart);
            }
            return List.of();
        } catch (Fault fault) {
            return List.of(fault);
        }
    }
}
