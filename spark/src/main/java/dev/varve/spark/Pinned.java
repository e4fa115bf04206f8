package dev.varve.spark;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.ObjectAccessReader;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Engine;
import dev.varve.engine.InventoryReader;
import dev.varve.engine.Reader;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Shared;
import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.ObjectAccess;
import dev.varve.store.ObjectClients;
import dev.varve.store.Setting;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.vector.Stats;
import dev.varve.work.Workers;
import java.lang.ref.Cleaner;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One version of a table, on the driver. It holds a lease on the version's files until nothing refers to it, since
 * Spark does not say when a plan will no longer be run. Rows that are only in the journal are copied, as that may be
 * cut at any time.
 */
final class Pinned {
    private static final Cleaner CLEANER = Cleaner.create(Workers.daemons("varve-unpin"));

    /** Some rows of one date, and how an executor gets them. */
    private record Part(long rows, Stats times, Supplier<Slice.Origin> origin) {}

    private final Table table;

    /** Those of each date, oldest first. */
    private final List<List<Part>> dates = new ArrayList<>();

    private final Cleaner.Cleanable lease;
    private volatile boolean scanned;

    Pinned(Options options) {
        Disk disk = new LocalDisk();
        AssemblySpec assembly = options.namesAnInventory() ? null : options.assembly();
        ObjectAccess access = assembly == null
                ? ObjectAccessReader.ofInventory(options.path(), Options.environment(options.variables()))
                : assembly.objectAccess();
        ObjectClients clients = Clients.of(access.environment());
        Engine engine = assembly == null
                ? new InventoryReader(requireNonNull(access.inventory()), clients, Clock.systemUTC())
                : new Reader(assembly, disk, clients, Clock.systemUTC());
        this.lease = CLEANER.register(this, engine::close);
        try (Snapshot snapshot = engine.snapshot()) {

            this.table = snapshot.tables().named(options.table());
            list(snapshot, options.tiers());
            // Closing the engine ends this hold.
            Shared unused = snapshot.keepFiles();
        } catch (RuntimeException e) {
            lease.clean();
            throw e;
        }
        if (engine instanceof Reader follower) {
            follower.forgetStream();
        }
    }

    Table table() {
        return table;
    }

    /**
     * A task's work for each segment that may have some times; or for each date, since keys are resolved over all of
     * one.
     */
    List<Slice> slices(Ranges times) {
        return chosen(times)
                .map(parts -> new Slice(
                        parts.stream().map(part -> part.origin().get()).toList()))
                .toList();
    }

    /** At most. */
    long rows(Ranges times) {
        return chosen(times).flatMap(List::stream).mapToLong(Part::rows).sum();
    }

    /** Says that a plan refers to it. */
    void scan() {
        scanned = true;
    }

    void closeUnlessScanned() {
        if (!scanned) {
            lease.clean();
        }
    }

    private Stream<List<Part>> chosen(Ranges times) {
        Predicate<Part> mayMatch = part -> times.covers(Long.MIN_VALUE, Long.MAX_VALUE)
                || !table.partitioned()
                || times.overlaps(part.times().min(), part.times().max());
        return dates.stream()
                .flatMap(parts -> table.keys().isEmpty() ? parts.stream().map(List::of) : Stream.of(parts))
                .filter(parts -> parts.stream().anyMatch(mayMatch));
    }

    private void list(Snapshot snapshot, List<String> only) {
        List<Setting.TierStore> tiers = snapshot.setting().tiers();
        List<String> names = tiers.stream().map(Setting.TierStore::name).toList();
        only.stream().filter(name -> !names.contains(name)).forEach(name -> {
            throw Fault.request("there is no tier " + Visible.excerpt(name) + "; " + Spelling.hint(name, names));
        });
        for (List<Source> sources : snapshot.dates(table).values()) {
            List<Part> parts = new ArrayList<>();
            for (Source source : sources) {
                Optional<UUID> store = source instanceof Source.Stored stored
                        ? Optional.of(stored.place().store())
                        : Optional.empty();
                Setting.TierStore tier = tiers.stream()
                        .filter(one -> one.store().equals(store))
                        .findFirst()
                        .orElseThrow();
                if (only.isEmpty() || only.contains(tier.name()) || !table.partitioned()) {
                    parts.add(new Part(
                            source.rowCount(),
                            source.times(),
                            source instanceof Source.Stored stored
                                    ? () -> Slice.Segment.of(tier.location(), stored)
                                    : new Streamed(table, source)));
                }
            }
            dates.add(parts);
        }
    }
}
