package dev.varve.bus.tp;

import dev.varve.bus.IngestStopped;
import dev.varve.bus.Letter;
import dev.varve.fault.Fault;
import dev.varve.formats.kdb.QMessage;
import dev.varve.formats.text.Visible;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts each table's rows in one day of a tickerplant. In batch mode it publishes as one message what it logged as
 * several, so only rows say how far a subscriber has come. The source {@code tp} is at the day, and {@code tp/<table>}
 * at the day and the rows, in one number. {@code tp/<table>/stamp} has the time of the last, by which a log that has
 * been replaced is known.
 */
final class Tally {
    private static final Logger LOG = LoggerFactory.getLogger(Tally.class);
    private static final String DAY = "tp";
    private static final String STAMP = "/stamp";
    private static final int ROW_BITS = 40;

    private final AssemblySpec assembly;
    private final LocalDate day;
    private final Map<String, Long> stored = new HashMap<>();
    private final Map<String, Long> stamps = new HashMap<>();
    private final Map<String, Long> seen = new HashMap<>();
    private final Set<String> unknown = new HashSet<>();
    private boolean passing;

    Tally(AssemblySpec assembly, LocalDate day, Map<String, Long> positions) {
        this.assembly = assembly;
        this.day = day;
        for (TableSpec table : assembly.tables()) {
            Stream.of(table.name(), table.oldName())
                    .filter(name -> name != null && positions.containsKey(source(name)))
                    .map(Tally::source)
                    .filter(source -> positions.getOrDefault(source, 0L) >> ROW_BITS == day.toEpochDay())
                    .findFirst()
                    .ifPresent(source -> {
                        stored.put(table.name(), positions.getOrDefault(source, 0L) - position(0));
                        stamps.put(table.name(), positions.getOrDefault(source + STAMP, 0L));
                    });
        }
    }

    /** The day that was under way when these positions were stored. */
    static Optional<LocalDate> dayOf(Map<String, Long> positions) {
        return Optional.ofNullable(positions.get(DAY)).map(LocalDate::ofEpochDay);
    }

    LocalDate day() {
        return day;
    }

    boolean hasStoredRows() {
        return !stored.isEmpty();
    }

    /** What to store before any of the day's rows. */
    Map<String, Long> start() {
        return Map.of(DAY, day.toEpochDay());
    }

    /** Empty if the message is no update, is for a table that is not kept, or has been stored. */
    Optional<Letter> count(QMessage message) {
        String table = message.updatedTable().orElse("");
        if (assembly.table(table).isEmpty()) {
            if (!table.isEmpty() && unknown.add(table)) {
                LOG.warn("the tickerplant's table {} is not in the assembly, and is left out", Visible.excerpt(table));
            }
            return Optional.empty();
        }
        long before = seen.getOrDefault(table, 0L);
        long after = before + rowsOf(message);
        long done = stored.getOrDefault(table, 0L);
        seen.put(table, after);
        if (before < done || passing) {
            long stamp = stamps.getOrDefault(table, 0L);
            if (!passing && (after > done || (after == done && stamp != 0 && message.lastStamp() != stamp))) {
                lose("the log of " + day + " is not the one that table '" + table + "' was stored from: its row " + done
                        + " is another");
            }
            return Optional.empty();
        }
        return Optional.of(new Letter(
                after == before
                        ? Map.of()
                        : Map.of(source(table), position(after), source(table) + STAMP, message.lastStamp()),
                () -> "the tickerplant's table " + table + " on " + day + ", row " + before,
                new Letter.Update(table, message, day, OptionalLong.empty(), true)));
    }

    /**
     * Says that all of the day's log so far has been counted. Returns the positions that must go back, if it was short.
     */
    Map<String, Long> caughtUp() {
        Map<String, Long> lowered = new HashMap<>();
        stored.forEach((table, rows) -> {
            long logged = seen.getOrDefault(table, 0L);
            if (logged < rows) {
                lose("the log of " + day + " has " + logged + " rows of table '" + table + "', and " + rows
                        + " were stored from it, so it has lost some");
                lowered.putAll(Map.of(source(table), position(logged), source(table) + STAMP, 0L));
            }
        });
        if (passing) {
            seen.forEach((table, logged) ->
                    lowered.putAll(Map.of(source(table), position(logged), source(table) + STAMP, 0L)));
        }
        passing = false;
        stored.clear();
        return lowered;
    }

    /** Counts the day's log so far without storing it, since any of its rows may have been stored. */
    void passOverLog() {
        passing = true;
    }

    /** For a tickerplant that keeps no log. */
    void resume() {
        seen.putAll(stored);
        stored.clear();
    }

    void lose(String what) {
        IngestStopped.unlessAccepted(assembly.bus(), what);
    }

    /** One that has no rows to count is a dead letter wherever it is met. */
    private static long rowsOf(QMessage message) {
        try {
            return message.rows();
        } catch (Fault malformed) {
            return 0;
        }
    }

    private long position(long rows) {
        return (day.toEpochDay() << ROW_BITS) + rows;
    }

    private static String source(String table) {
        return DAY + "/" + table;
    }
}
