package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.segment.FileMap;
import dev.varve.segment.Summary;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogTest {
    private static final UUID STORE = UUID.randomUUID();
    private static final Duration TERM = Duration.ofHours(1);

    private final Disk disk = new LocalDisk();

    @TempDir
    Path folder;

    private Catalog open() {
        return Catalog.open(disk, folder, Clock.systemUTC());
    }

    private static StoredSegment segment(int date, int number) {
        return new StoredSegment(
                new Partition(0, date),
                new Place(STORE, date + "/t/" + number),
                new Span(number, number, 0),
                new Summary(1, 2, 3, 4, 5, Summary.PARQUET, new FileMap.Extent(6, 7, 8), 9));
    }

    private static List<Change> add(StoredSegment segment) {
        return List.of(new Change.AddSegment(segment));
    }

    private static List<Change> remove(StoredSegment segment) {
        return List.of(new Change.RemoveSegment(segment.partition(), segment.place()));
    }

    @Test
    void everyKindOfChangeSurvivesCheckpointsAndReopening() throws IOException {
        Version last;
        try (Catalog catalog = open();
                CatalogFollower follower = new CatalogFollower(disk, folder, TERM, Clock.systemUTC())) {
            catalog.commit(List.of(
                    new Change.PutTable(new StoredTable(
                            0, "t é", List.of(new Column(3, "c", ColumnType.MIXED)), 4, true, 3, List.of(3))),
                    new Change.PutStore(new StoredStore(STORE, "tier 'hdb'", "/data", true, new Claim(1, 2))),
                    new Change.SetSource("feed", 9),
                    new Change.AddSegment(segment(1, 2)),
                    new Change.AddSegment(segment(1, 1)),
                    new Change.AddSegment(segment(2, 3)),
                    Change.AddGarbage.unlessCommitted(segment(2, 4).place()),
                    new Change.SetDue(1, 5),
                    new Change.SetDue(2, 6),
                    new Change.ClearDue(1),
                    Change.AddGarbage.unlessCommitted(segment(2, 5).place())));
            catalog.commit(remove(segment(2, 3)));
            catalog.commit(List.of(new Change.RemoveGarbage(segment(2, 5).place())));
            for (int commit = 0; commit < 100; commit++) {
                catalog.commit(Collections.nCopies(200, new Change.SetCounter(Counter.CHECKPOINT, commit)));
                assertThat(follower.refresh()).isEqualTo(catalog.current());
            }
            last = catalog.current();
        }
        assertThat(Files.size(CatalogFile.in(folder))).as("of 460 kB written").isLessThan(80_000);
        try (Catalog catalog = open()) {
            assertThat(catalog.current()).isEqualTo(last);
            assertThat(last.segments()).containsExactly(segment(1, 1), segment(1, 2));
            assertThat(last.garbage())
                    .containsOnlyKeys(segment(2, 3).place(), segment(2, 4).place());
        }
    }

    @Test
    void aCommitWritesOnlyWhatItChanges() throws IOException {
        try (Catalog catalog = open()) {
            catalog.commit(IntStream.range(0, 20_000)
                    .mapToObj(n -> new Change.AddSegment(segment(n, n)))
                    .toList());
            catalog.commit(add(segment(-1, 0)));
            long before = Files.size(CatalogFile.in(folder));
            catalog.commit(add(segment(-2, 0)));
            assertThat(Files.size(CatalogFile.in(folder)) - before).isBetween(1L, 200L);
        }
    }

    @Test
    void aPinHoldsWhatItsVersionShows() {
        try (Catalog catalog = open()) {
            catalog.commit(add(segment(1, 1)));
            Pin before = catalog.pin();
            catalog.commit(remove(segment(1, 1)));
            try (Pin after = catalog.pin()) {
                assertThat(before.version().segments()).hasSize(1);
                assertThat(after.version().segments()).isEmpty();
                assertThat(catalog.unheldGarbage()).isEmpty();
                before.close();
                assertThat(catalog.unheldGarbage())
                        .containsExactly(segment(1, 1).place());
            }
        }
    }

    @Test
    void aLeaseHoldsUntilItLapsesAndIsRenewed() {
        Clock later = Clock.offset(Clock.systemUTC(), TERM.plusMinutes(1));
        try (CatalogFollower follower = new CatalogFollower(disk, folder, TERM, Clock.systemUTC())) {
            Pin pin;
            try (Catalog catalog = open()) {
                catalog.commit(add(segment(1, 1)));
                pin = follower.pin();
                catalog.commit(remove(segment(1, 1)));
                assertThat(catalog.unheldGarbage()).isEmpty();
            }
            try (Catalog catalog = Catalog.open(disk, folder, later)) {
                assertThat(catalog.unheldGarbage()).hasSize(1);
                assertThat(folder.resolve("readers")).isEmptyDirectory();
            }
            follower.renew();
            try (Catalog catalog = open()) {
                assertThat(catalog.unheldGarbage()).isEmpty();
                pin.close();
                assertThat(catalog.unheldGarbage()).hasSize(1);
            }
        }
    }

    @Test
    void theLockIsFreedByClosing() {
        try (Catalog catalog = open()) {
            assertThatThrownBy(this::open).hasMessageContaining("another writer");
            catalog.commit(List.of());
        }
        try (Catalog catalog = open()) {
            assertThat(catalog.current().number()).isEqualTo(1);
        }
    }
}
