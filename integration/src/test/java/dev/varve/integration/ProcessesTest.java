package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.VarveException;
import dev.varve.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One database, shared between real processes. */
class ProcessesTest {
    private static final int DAYS_WATCHED = 15;
    private static final int READS = 15;
    private static final int KILLS = 3;

    private final Path folder;
    private final Assembly assembly;

    ProcessesTest(@TempDir Path folder) throws IOException {
        this.folder = folder;
        this.assembly = Assembly.read(Files.writeString(folder.resolve("assembly.yaml"), CountingWriter.ASSEMBLY));
    }

    @Test
    void aReaderSeesEveryAcknowledgedRowOnceWhileRowsMove() throws Exception {
        try (Child writer = startWriter(1);
                Database reader = Database.openReadOnly(assembly)) {
            for (int read = 0; read < READS || daysEnded(writer) < DAYS_WATCHED; read++) {
                writer.requireRunning();
                long acknowledged = acknowledged(writer);
                assertThat(rowsEachOnce(reader)).isGreaterThanOrEqualTo(acknowledged);
            }
            writer.finish().output();
            assertThat(rowsEachOnce(reader)).isEqualTo(acknowledged(writer));
        }
    }

    @Test
    void aSecondWriterIsRefusedUntilTheFirstHasGone() throws Exception {
        try (Child writer = startWriter(1)) {
            assertThatThrownBy(() -> Database.open(assembly))
                    .isInstanceOfSatisfying(
                            VarveException.class,
                            refusal -> assertThat(refusal.reason()).isEqualTo(VarveException.Reason.LOCKED));
            Child.Ending command = Child.varve(folder, "eoi");
            assertThat(command.code()).isEqualTo(1);
            assertThat(command.err()).contains("writer").hasLineCount(1);
            writer.finish().output();
        }
        assertThat(Child.varve(folder, "eoi").output()).startsWith("ended the interval");
    }

    /** Each writer but the first recovers from the death of the one before. */
    @Test
    void aKilledWriterLosesNothingAcknowledged() throws Exception {
        long stored = 0;
        for (int kill = 1; kill <= KILLS; kill++) {
            try (Child writer = startWriter(kill)) {
                writer.kill();
                try (Database reader = Database.openReadOnly(assembly)) {
                    stored = rowsEachOnce(reader);
                }
                assertThat(stored - acknowledged(writer)).isIn(0L, (long) CountingWriter.BATCH_ROWS);
            }
        }
        try (Database recovered = Database.open(assembly)) {
            assertThat(rowsEachOnce(recovered)).isEqualTo(stored);
        }
        assertThat(Database.verify(assembly).problems()).isEmpty();
    }

    @Test
    void aJvmWithoutAccessToBuffersIsToldTheFlag() throws Exception {
        Child.Ending ending = Child.java(folder, List.of(), Main.class, "eoi").finish();

        assertThat(ending.code()).isEqualTo(1);
        assertThat(ending.err()).endsWith(" " + Child.ADD_OPENS + "\n").hasLineCount(1);
        assertThat(folder.resolve("db")).doesNotExist();
    }

    @Test
    void aDemoThatIsStoppedLeavesNothingBehind() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        List<String> flags = Stream.concat(Child.ARROW_FLAGS.stream(), Stream.of("-Djava.io.tmpdir=" + temporary))
                .toList();

        try (Child demo = Child.java(folder, flags, Main.class, "demo")) {
            await().atMost(Child.PATIENCE)
                    .until(() -> demo.lines().stream().anyMatch(line -> line.contains("companies")));
            assertThat(temporary).isNotEmptyDirectory();
            demo.terminate();
        }

        assertThat(temporary).isEmptyDirectory();
    }

    private Child startWriter(int days) throws IOException {
        Child writer = Child.java(folder, CountingWriter.class);
        try {
            await().atMost(Child.PATIENCE).pollInterval(Duration.ofMillis(20)).until(() -> {
                writer.requireRunning();
                return acknowledged(writer) > 0 && daysEnded(writer) >= days;
            });
            return writer;
        } catch (RuntimeException | AssertionError e) {
            writer.kill();
            throw e;
        }
    }

    private static long acknowledged(Child writer) throws IOException {
        return writer.lines().stream()
                .filter(line -> Character.isDigit(line.charAt(0)))
                .mapToLong(Long::parseLong)
                .max()
                .orElse(0);
    }

    private static int daysEnded(Child writer) throws IOException {
        return Collections.frequency(writer.lines(), CountingWriter.DAY_ENDED);
    }

    /** Counts the rows, which must be whole batches, numbered from 0 with no gap and no repeat. */
    private static long rowsEachOnce(Database database) {
        long count = 0;
        try (RowCursor rows = database.cursor(Query.from("tick").select("id").sortBy("id"))) {
            while (rows.next()) {
                assertEquals(count++, rows.longValue(0));
            }
        }
        assertThat(count % CountingWriter.BATCH_ROWS).isZero();
        return count;
    }
}
