package dev.varve.integration;

import dev.varve.Database;
import dev.varve.RowWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/**
 * A process that appends rows numbered from where its database left off, while another thread ends intervals and days.
 * It prints the count of rows after each batch is acknowledged, and stops when its standard input ends.
 */
final class CountingWriter {
    static final String ASSEMBLY = """
            name: counting
            tables:
              tick:
                prtnCol: time
                columns:
                  - {name: time, type: timestamp}
                  - {name: sym, type: symbol, attrDisk: parted}
                  - {name: id, type: long}
            """;

    static final int BATCH_ROWS = 100;
    static final String DAY_ENDED = "day ended";

    private static final Instant START = Instant.parse("2026-02-01T00:00:00Z");
    private static final int DATES = 3;

    private CountingWriter() {}

    public static void main(String[] arguments) {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        try (Database database = Database.open(Path.of("assembly.yaml"))) {
            Thread input = new Thread(CountingWriter::awaitEndOfInput);
            Thread writedown = new Thread(() -> writeDown(database, input));
            input.start();
            writedown.start();
            for (long rows = database.status().tables().get(0).rows(); writedown.isAlive(); ) {
                append(database, rows);
                rows += BATCH_ROWS;
                System.out.println(rows);
            }
        }
    }

    /** Every batch has rows of every date, so most are late. */
    private static void append(Database database, long firstId) {
        try (RowWriter rows = database.writer("tick")) {
            for (long id = firstId; id < firstId + BATCH_ROWS; id++) {
                rows.set("time", START.plus(Duration.ofDays(id % DATES)).plusMillis(id))
                        .set("sym", "s" + id % 7)
                        .set("id", id)
                        .endRow();
            }
        }
    }

    private static void writeDown(Database database, Thread input) {
        while (input.isAlive()) {
            database.endOfInterval();
            database.endOfInterval();
            database.endOfDay();
            System.out.println(DAY_ENDED);
        }
    }

    private static void awaitEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
