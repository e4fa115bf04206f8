package dev.varve.engine;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.Place;
import dev.varve.catalog.Standing;
import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.fault.Fault;
import dev.varve.journal.JournalFiles;
import dev.varve.schema.Reconciliation;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.Stores;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a rebuild and a restore share: putting a catalog where a database's own is no longer. */
final class Succession {
    private static final Logger LOG = LoggerFactory.getLogger(Succession.class);

    /**
     * The earlier catalog went on after the version that is recovered. Numbers resume further on than it can have got.
     */
    static final long LEAP = 1L << 32;

    private Succession() {}

    /**
     * The assembly's stores, once it is sure that they have no catalog. That of a restore that did not finish is none.
     */
    static Stores vacated(AssemblySpec assembly, Disk disk, ObjectClients clients) {
        if (Catalog.exists(disk, assembly.catalogFolder())
                && !Catalog.discardIf(
                        disk, assembly.catalogFolder(), version -> Standing.of(version) == Standing.RESTORING)) {
            throw Fault.request("there is a catalog in " + assembly.catalogFolder()
                    + "; to replace it, move that folder away first");
        }
        Stores stores = new Stores(disk, assembly, clients);
        stores.requireNoCatalogElsewhere();
        return stores;
    }

    /**
     * A version like a recovered one, that is later than any that the stores have seen, and has nothing in its journal.
     */
    static Version after(Version recovered, long lastEpoch, Stores stores) {
        long epoch = Math.max(lastEpoch, stores.latestEpoch());
        return recovered.with(
                Math.max(recovered.number(), stores.latestVersion()) + LEAP,
                List.of(
                        new Change.SetCounter(Counter.EPOCH, epoch),
                        new Change.SetCounter(Counter.CLOSED_EPOCH, epoch),
                        new Change.SetCounter(Counter.STAMPED_EPOCH, 0),
                        Change.newTimeline(),
                        new Change.SetCounter(Counter.JOURNAL_FILE, 0),
                        new Change.SetCounter(Counter.JOURNAL_SEALED, 0),
                        new Change.SetCounter(Counter.NEXT_SEGMENT, recovered.counter(Counter.NEXT_SEGMENT) + LEAP)));
    }

    /** Under the writer's lock, sets aside what the folders hold, runs {@code filling} and writes the catalog. */
    static void install(AssemblySpec assembly, Disk disk, Stores stores, Version version, Runnable filling) {
        new Reconciliation(
                        assembly.tables(),
                        assembly.confirmedDrops(),
                        version,
                        table -> !version.partitions(table).isEmpty())
                .forWriter();
        Catalog.open(disk, assembly.catalogFolder(), Clock.systemUTC(), () -> {
                    stores.stamped().stream()
                            .sorted()
                            .forEach(folder -> setAside(folder, ownNames(assembly, folder), disk));
                    filling.run();
                    return version;
                })
                .close();
    }

    private static void setAside(Path folder, Pattern own, Disk disk) {
        List<String> all = disk.list(folder);
        List<String> names = all.stream().filter(own.asMatchPredicate()).toList();
        if (!names.isEmpty()) {
            Path aside = folder.resolve(IntStream.iterate(1, n -> n + 1)
                    .mapToObj(n -> JournalFiles.SET_ASIDE + n)
                    .filter(name -> !all.contains(name))
                    .findFirst()
                    .orElseThrow());
            Folders.create(disk, aside);
            names.forEach(name -> disk.rename(folder.resolve(name), aside.resolve(name)));
            disk.syncFolder(aside);
            disk.syncFolder(folder);
            LOG.warn("what {} held is not recovered; its files are now in {}", folder, aside);
        }
    }

    /**
     * Journal files and ordinals, or else dates and the undated tables. In a date tier, a number is a partition of
     * kdb+'s.
     */
    private static Pattern ownNames(AssemblySpec assembly, Path folder) {
        boolean holdsDates = assembly.policy().dateTiers().stream()
                .anyMatch(tier -> !tier.holdsObjects() && tier.folder().equals(folder));
        return Pattern.compile(
                holdsDates ? "\\d{4}-\\d\\d-\\d\\d|" + Place.UNDATED : "\\d+(\\.journal|_\\d+\\.change)?");
    }
}
