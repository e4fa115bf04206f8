package dev.varve;

import static dev.varve.Trades.append;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.files;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.fault.Fault;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
class DiskErrorTest {
    @TempDir
    Path root;

    private final WatchedDisk disk = new WatchedDisk();

    @Test
    void aFullDiskFailsWritesCleanlyUntilThereIsRoom() {
        try (Database db = disk.open(assembly(root))) {
            append(db, numbered(0, 10));
            for (String full : List.of("", ".arrow")) {
                disk.hook = (operation, path) -> {
                    if (operation.equals("write") && path.toString().endsWith(full)) {
                        throw WatchedDisk.noSpace(operation, path);
                    }
                };
                if (full.isEmpty()) {
                    assertThatThrownBy(() -> append(db, numbered(10, 10)))
                            .hasMessageContainingAll(".journal", "No space left");
                }
                assertThatThrownBy(db::endOfDay).hasMessageContaining("No space left");
                assertThat(sizes(db)).isEqualTo(upTo(10));
                assertThat(files(root, ".arrow")).isEmpty();
            }
            disk.heal();
            append(db, numbered(10, 10));
            db.endOfDay();
            assertThat(rowsByTier(db)).containsExactly(0L, 0L, 20L);
        }
        try (Database db = Database.open(assembly(root))) {
            assertThat(sizes(db)).isEqualTo(upTo(20));
        }
    }

    @Test
    void aFailedSyncStopsAcknowledgingThoughTheNextWouldSucceed() {
        Database db = disk.open(assembly(root));
        append(db, numbered(0, 10));
        disk.hook = (operation, path) -> {
            if (operation.equals("sync")) {
                disk.heal();
                throw Fault.io(operation, path, new IOException("Input/output error"));
            }
        };
        assertThatThrownBy(() -> append(db, numbered(10, 10))).hasMessageContaining("Input/output error");
        assertThatThrownBy(() -> append(db, numbered(20, 10)))
                .hasMessageContaining("until the database is opened again");
        assertThatThrownBy(db::endOfInterval).hasMessageContaining("until the database is opened again");
        assertThat(sizes(db)).isEqualTo(upTo(10));
        assertThatThrownBy(db::close).isInstanceOf(VarveException.class);
        try (Database reopened = Database.open(assembly(root))) {
            assertThat(sizes(reopened)).isIn(upTo(10), upTo(20));
        }
    }

    /** Failing from some operation on leaves the files as killing the process there would. */
    @ParameterizedTest
    @ValueSource(ints = {1, Integer.MAX_VALUE})
    void whicheverOperationFailsNothingAcknowledgedIsLostAndNothingLeaks(int failures) {
        int first = 0;
        for (boolean reached = true; reached; first++) {
            Path folder = root.resolve(Integer.toString(first));
            AtomicInteger operations = new AtomicInteger(-first);
            disk.hook = (operation, path) -> {
                int since = operations.getAndIncrement();
                if (since >= 0 && since < failures) {
                    throw WatchedDisk.noSpace(operation, path);
                }
            };
            Set<Long> acknowledged = new HashSet<>();
            try (Database db = disk.open(assembly(folder))) {
                work(db, acknowledged);
            } catch (VarveException e) {
                assertThat(e.reason()).isEqualTo(VarveException.Reason.IO);
            }
            reached = operations.get() > 0;
            try (Database db = Database.open(assembly(folder))) {
                Map<Long, Long> batches = sizes(db).stream()
                        .collect(Collectors.groupingBy(size -> (Long) size / 2, Collectors.counting()));
                assertThat(batches.keySet()).as("failing at %d", first).containsAll(acknowledged);
                assertThat(batches.values()).allMatch(rows -> rows == 2);
            }
            Verification verification = Database.verify(assembly(folder));
            assertThat(verification.problems()).isEmpty();
            assertThat(files(folder, "-time.arrow")).as("failing at %d", first).hasSize((int) verification.segments());
        }
        assertThat(first).isGreaterThan(150);
    }

    private static void work(Database db, Set<Long> acknowledged) {
        List<LongConsumer> steps = List.of(
                batch -> append(db, numbered(2 * batch, 2)),
                batch -> Batches.load(db, "trade", numbered(2 * batch, 2), LoadMode.MERGE),
                batch -> append(db, numbered(2 * batch, 2)),
                batch -> db.endOfDay());
        for (int step = 0; step < steps.size(); step++) {
            try {
                steps.get(step).accept(step);
                if (step < 3) {
                    acknowledged.add((long) step);
                }
            } catch (VarveException e) {
                assertThat(e.reason()).isEqualTo(VarveException.Reason.IO);
            }
        }
    }
}
