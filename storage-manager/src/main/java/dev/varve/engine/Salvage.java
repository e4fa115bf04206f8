package dev.varve.engine;

import dev.varve.backup.Copies;
import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.catalog.StoredSegment;
import dev.varve.disk.Disk;
import dev.varve.fault.Attempts;
import dev.varve.fault.Fault;
import dev.varve.segment.LocalBody;
import dev.varve.store.Snapshot;
import dev.varve.store.Stores;
import dev.varve.work.Workers;
import dev.varve.writedown.History;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Takes damaged segments out of a database, so that the rest of their dates can be read and moved. None of their bytes
 * is deleted.
 */
public final class Salvage {
    private static final String FOLDER = "damaged";

    /** {@code keptAt} is where what is left of it lies. */
    public record Loss(String table, Optional<LocalDate> date, long rows, String cause, String keptAt) {}

    private final Disk disk;
    private final Stores stores;

    Salvage(Disk disk, Stores stores) {
        this.disk = disk;
        this.stores = stores;
    }

    /** A store that cannot be read is a failure, and is never taken for damage. */
    List<Loss> run(Snapshot snapshot, History history) {
        List<StoredSegment> all = snapshot.version().segments().toList();
        snapshot.version()
                .stores()
                .keySet()
                .forEach(
                        id -> stores.objectTier(id).ifPresent(objects -> objects.requireMatch(snapshot.version(), id)));
        stores.requireMounted();
        List<Optional<Fault>> damage = Workers.ALL_CORES.withSpare().map(all, this::damageOf);
        Map<StoredSegment, Loss> losses = new LinkedHashMap<>();
        for (int i = 0; i < all.size(); i++) {
            StoredSegment segment = all.get(i);
            int date = segment.partition().date();
            damage.get(i)
                    .ifPresent(fault -> losses.put(
                            segment,
                            new Loss(
                                    snapshot.tables()
                                            .withId(segment.partition().table())
                                            .orElseThrow()
                                            .name(),
                                    date == Partition.UNDATED
                                            ? Optional.empty()
                                            : Optional.of(LocalDate.ofEpochDay(date)),
                                    segment.summary().rows(),
                                    String.valueOf(fault.getMessage()),
                                    keep(segment.place()))));
        }
        return history.remove(losses.keySet()).stream().map(losses::get).toList();
    }

    private Optional<Fault> damageOf(StoredSegment segment) {
        Attempts attempts = new Attempts();
        stores.objectTier(segment.place().store())
                .ifPresentOrElse(
                        objects -> attempts.attempt(() -> objects.verify(segment.place(), segment.summary())),
                        () -> LocalBody.verify(disk, stores.path(segment.place()), segment.summary())
                                .forEach(attempts::add));
        if (attempts.faults().stream().anyMatch(fault -> fault.kind() != Fault.Kind.CORRUPT)) {
            attempts.throwIfAny();
        }
        return attempts.faults().stream().findFirst();
    }

    private String keep(Place place) {
        return stores.objectTier(place.store())
                .map(objects -> objects.describe(objects.location().key(place.path())))
                .orElseGet(() -> {
                    Path kept = stores.folder(place.store()).resolve(FOLDER).resolve(place.path());
                    Copies.ofFolders(disk, Map.of(stores.path(place), kept));
                    return kept.toString();
                });
    }
}
