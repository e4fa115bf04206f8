package dev.varve.daemon.qipc;

import dev.varve.fault.Fault;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Keeps one client's tables in the same day, though each is sent by a thread of its own. The client is told of an end
 * of day once: after all of that day, and before any of the next. Days go by their numbers. Thread-safe.
 */
final class DayGate implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(1);

    /** Tells the client. */
    interface Herald {
        void dayEnded(LocalDate date) throws IOException;
    }

    private final Herald herald;
    private final Duration patience;
    private final Map<String, Lane> lanes = new HashMap<>();

    /** By the day that each leads to. */
    private final NavigableMap<Integer, LocalDate> untold = new TreeMap<>();

    private int clientsDay;
    private long lastPassed = System.nanoTime();

    /** {@code patience} is how long some tables wait for another while nothing at all is sent. */
    DayGate(Herald herald, Duration patience) {
        this.herald = herald;
        this.patience = patience;
    }

    /** The way for a table whose first news is of some day. It replaces any earlier one. */
    synchronized Lane join(String table, int day) {
        clientsDay = lanes.isEmpty() ? day : clientsDay;
        Lane lane = new Lane(table, day);
        lanes.put(table, lane);
        notifyAll();
        return lane;
    }

    @Override
    public synchronized void close() {
        lanes.clear();
        notifyAll();
    }

    /** One table's way through. */
    final class Lane {
        private final String table;
        private int day;

        private Lane(String table, int day) {
            this.table = table;
            this.day = day;
        }

        /** Waits until no table is in an earlier day. False if this lane has been replaced or closed. */
        boolean awaitTurn() throws IOException {
            synchronized (DayGate.this) {
                long since = System.nanoTime();
                for (Optional<Lane> late = laggard(); isOpen() && late.isPresent(); late = laggard()) {
                    since = lastPassed - since > 0 ? lastPassed : since;
                    waitFor(late.get(), since + patience.toNanos() - System.nanoTime());
                }
                while (isOpen() && !untold.isEmpty() && untold.firstKey() <= day) {
                    clientsDay = untold.firstKey();
                    herald.dayEnded(untold.pollFirstEntry().getValue());
                }
                lastPassed = System.nanoTime();
                return isOpen();
            }
        }

        void endDay(LocalDate date) throws IOException {
            synchronized (DayGate.this) {
                if (++day > clientsDay) {
                    untold.put(day, date);
                }
                DayGate.this.notifyAll();
                boolean unused = awaitTurn();
            }
        }

        private boolean isOpen() {
            return equals(lanes.get(table));
        }

        private Optional<Lane> laggard() {
            return lanes.values().stream().filter(other -> other.day < day).findFirst();
        }

        private void waitFor(Lane late, long nanos) {
            if (nanos <= 0) {
                throw new Fault(
                        Fault.Kind.STATE,
                        "table '" + late.table + "' has not reached the end of day within " + patience.toSeconds()
                                + " seconds");
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(DayGate.this, nanos);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new Fault(Fault.Kind.STATE, "its sender was interrupted", e);
            }
        }
    }
}
