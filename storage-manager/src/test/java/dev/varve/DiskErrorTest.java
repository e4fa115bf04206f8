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
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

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
}
