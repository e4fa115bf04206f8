package dev.varve.bus;

import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves messages from a bus to the depot, on a thread of its own. It takes no more until the last are stored, which is
 * all the back-pressure there is. After any failure it connects again, at the positions that were stored.
 */
public final class Pump implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pump.class);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    public enum State {
        CONNECTING,
        CONSUMING,
        STOPPED
    }

    /** {@code cause} is that of the last failure, while it lasts. */
    public record Report(State state, String cause, OptionalLong lag, long failures) {}

    private final Connection.Opener opener;
    private final Supplier<Map<String, Long>> positions;
    private final Depot depot;
    private final Duration firstPause;
    private final CompletableFuture<Boolean> closing = new CompletableFuture<>();
    private final CompletableFuture<Void> running;
    private volatile Report report = new Report(State.CONNECTING, "", OptionalLong.empty(), 0);

    public Pump(Connection.Opener opener, Supplier<Map<String, Long>> positions, Depot depot, Duration firstPause) {
        this.opener = opener;
        this.positions = positions;
        this.depot = depot;
        this.firstPause = firstPause;
        this.running = CompletableFuture.runAsync(
                this::run, task -> Workers.daemons("varve-bus").newThread(task).start());
    }

    public Report report() {
        return report;
    }

    /** Waits for the delivery under way, but not for ever for a bus that does not answer. */
    @Override
    public void close() {
        closing.complete(true);
        Workers.awaitAtMost(PATIENCE, running);
    }

    private void run() {
        Duration pause = firstPause;
        while (!closing.isDone()) {
            long opened = System.nanoTime();
            try (Connection connection = opener.open(positions.get())) {
                while (!closing.isDone()) {
                    pass(connection);
                }
            } catch (IngestStopped stopped) {
                LOG.error("ingest has stopped: {}", stopped.getMessage());
                report = new Report(
                        State.STOPPED,
                        String.valueOf(stopped.getMessage()),
                        OptionalLong.empty(),
                        report.failures() + 1);
                return;
            } catch (Throwable e) { // A user's source may throw anything.
                failed(e);
                pause = System.nanoTime() - opened > LONGEST_PAUSE.toNanos() ? firstPause : pause;
                Workers.awaitAtMost(pause, closing);
                pause = Collections.max(List.of(
                        firstPause,
                        Collections.min(List.of(pause.multipliedBy(2).plusMillis(1), LONGEST_PAUSE))));
            }
        }
    }

    private void pass(Connection connection) throws IOException {
        depot.deliver(connection.poll());
        connection.stored();
        if (report.state() != State.CONSUMING) {
            LOG.info("consuming the bus");
        }
        report = new Report(State.CONSUMING, "", connection.lag(), report.failures());
    }

    private void failed(Throwable failure) {
        boolean foreseen = failure instanceof Fault || failure instanceof IOException;
        String cause = foreseen ? String.valueOf(failure.getMessage()) : failure.toString();
        if (!cause.equals(report.cause()) && !closing.isDone()) {
            LOG.atWarn()
                    .setCause(foreseen ? null : failure)
                    .log("ingest from the bus failed, and will be tried again: {}", cause);
        }
        report = new Report(State.CONNECTING, cause, OptionalLong.empty(), report.failures() + 1);
    }
}
