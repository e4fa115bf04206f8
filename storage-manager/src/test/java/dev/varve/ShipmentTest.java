package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.disk.Disk;
import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import dev.varve.writedown.Shipment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class ShipmentTest {
    private final Disk disk = new LocalDisk();

    @TempDir
    Path folder;

    @Test
    void largeSegmentsAreLinkedAndNotWrittenAgain() throws IOException {
        Path job = folder.resolve("job");
        try (Database db = Database.open(Trades.assembly(folder.resolve("db")))) {
            Shipment shipment = Shipments.write(
                    db,
                    disk,
                    job,
                    "trade",
                    "arrow",
                    List.of(Trades.numbered(0, 530_000), Trades.numbered(530_000, 530_000)));
            assertThat(Trades.segments(job))
                    .as("each writer leaves one for each date")
                    .hasSize(2);

            assertThat(Shipments.load(db, disk, job)).hasValue(1_060_000);
            assertThat(Shipments.load(db, disk, job)).isEmpty();

            List<String> stored = Trades.segments(folder.resolve("db"));
            assertThat(stored).hasSize(2);
            assertThat(Files.isSameFile(
                            folder.resolve("db").resolve(stored.get(0)).resolve("segment.meta"),
                            job.resolve(shipment.items().get(0).path()).resolve("segment.meta")))
                    .isTrue();
            Folders.deleteTree(disk, job);
            assertThat(Batches.read(
                            db,
                            Query.from("trade").aggregate("sum", "sum", "size").aggregate("last", "last", "size")))
                    .containsExactly(Batches.row(1_060_000L * 1_059_999 / 2, 1_059_999L));
        }
        assertThat(Database.verify(Trades.assembly(folder.resolve("db"))).problems())
                .isEmpty();
    }

    @Test
    void smallOnesAreMergedInTheTiersFormat() {
        try (Database db = Database.open(Trades.tuned(folder.resolve("db"))
                .tier("hot", tier -> tier.compression("zstd"))
                .build())) {
            Shipments.write(
                    db,
                    disk,
                    folder.resolve("job"),
                    "trade",
                    "arrow",
                    List.of(Trades.numbered(0, 5), List.of(), Trades.numbered(5, 5)));
            Shipments.load(db, disk, folder.resolve("job"));

            assertThat(Trades.sizes(db)).isEqualTo(Trades.upTo(10));
            assertThat(Trades.segments(folder.resolve("db"))).hasSize(1);
            assertThat(Trades.files(folder.resolve("db"), ".arrow")).isEmpty();
        }
    }

    @Test
    void aRepeatAcrossWritersOrAMissingSegmentStoresNothing() {
        Assembly unique = Assembly.builder("test", folder.resolve("db"))
                .table("trade", table -> {
                    Trades.columns(table);
                    table.attribute("size", "unique");
                })
                .build();
        try (Database db = Database.open(unique)) {
            Shipments.write(
                    db,
                    disk,
                    folder.resolve("twice"),
                    "trade",
                    "arrow",
                    List.of(Trades.numbered(0, 5), Trades.numbered(4, 5)));
            Shipment cut =
                    Shipments.write(db, disk, folder.resolve("cut"), "trade", "arrow", List.of(Trades.numbered(0, 5)));
            Folders.deleteTree(
                    disk, folder.resolve("cut").resolve(cut.items().get(0).path()));

            assertThatThrownBy(() -> Shipments.load(db, disk, folder.resolve("twice")))
                    .hasMessageContaining("unique");
            assertThatThrownBy(() -> Shipments.load(db, disk, folder.resolve("cut")))
                    .hasMessageContainingAll("missing", cut.items().get(0).path());
            assertThat(Trades.sizes(db)).isEmpty();
            assertThat(Trades.segments(folder.resolve("db"))).isEmpty();
        }
    }
}
