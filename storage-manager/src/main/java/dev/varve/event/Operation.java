package dev.varve.event;

import dev.varve.fault.Fault;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * An operation under way. The code that it runs finds it by {@link #current}, as it finds its logger, and need not know
 * which operation it serves. Thread-safe.
 */
public final class Operation {
    private static final ThreadLocal<@Nullable Operation> CURRENT = new ThreadLocal<>();
    private static final int MOST_PERCENT_UNDER_WAY = 99;

    private final Events events;
    private final Happening.Kind kind;
    private final String table;
    private final UUID id = UUID.randomUUID();
    private final long startNanos = System.nanoTime();
    private long expectedRows;
    private long writtenRows;
    private int percent;
    private int warnings;

    Operation(Events events, Happening.Kind kind, String table) {
        this.events = events;
        this.kind = kind;
        this.table = table;
    }

    /** The innermost that this thread is running, if any. */
    public static Optional<Operation> current() {
        return Optional.ofNullable(CURRENT.get());
    }

    /** Logs a warning, and counts it for the current operation. */
    public static void warn(Logger log, String format, @Nullable Object... arguments) {
        log.warn(format, arguments);
        current().ifPresent(operation -> operation.addWarnings(1));
    }

    /** Says how far the current operation has come, from 0 to 1. It never goes back. */
    public static void reached(double fraction) {
        current().ifPresent(operation -> operation.advance(fraction));
    }

    /** Makes the current operation's progress that of writing about so many more rows. */
    public static void expectRows(long rows) {
        current().ifPresent(operation -> operation.expect(rows));
    }

    public synchronized void wrote(long rows) {
        if (expectedRows > 0) {
            writtenRows += rows;
            advance((double) writtenRows / expectedRows);
        }
    }

    <T> T run(Supplier<T> work) {
        Operation outer = CURRENT.get();
        CURRENT.set(this);
        try {
            tell(Happening.Stage.STARTED, "");
            T result = work.get();
            tell(Happening.Stage.COMPLETED, "");
            return result;
        } catch (RuntimeException | Error e) {
            tell(Happening.Stage.FAILED, e instanceof Fault ? String.valueOf(e.getMessage()) : e.toString());
            throw e;
        } finally {
            CURRENT.set(outer);
        }
    }

    private synchronized void expect(long rows) {
        expectedRows += rows;
    }

    private synchronized void addWarnings(int count) {
        warnings += count;
    }

    /** As {@link #reached}, for an operation that has others running within it. */
    public synchronized void advance(double fraction) {
        int reached = (int) Math.min(MOST_PERCENT_UNDER_WAY, 100 * fraction);
        if (reached > percent) {
            percent = reached;
            tell(Happening.Stage.PROGRESS, "");
        }
    }

    private synchronized void tell(Happening.Stage stage, String cause) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        int done = stage == Happening.Stage.COMPLETED ? 100 : percent;
        events.publish(new Happening(id, kind, table, stage, events.clock().instant(), elapsed, done, warnings, cause));
    }
}
