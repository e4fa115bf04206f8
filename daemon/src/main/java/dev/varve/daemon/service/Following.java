package dev.varve.daemon.service;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.replica.Replica;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.work.Workers;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a replica up to date, through breaks of any length. Thread-safe. */
final class Following implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Following.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private interface Step {
        void run() throws IOException;
    }

    private final URI url;
    private final ObjectClients clients;
    private final Replica replica;
    private final CompletableFuture<Boolean> closing = new CompletableFuture<>();
    private final CompletableFuture<?> running;

    /** The last failure of each of the two threads, while it lasts. */
    private final Map<String, String> causes = new ConcurrentSkipListMap<>();

    private volatile @Nullable String stopped;
    private volatile long primaryPosition = -1;
    private volatile long caughtUpNanos = System.nanoTime();

    /** A new replica makes its first copy before this returns, since until then its answers would be wrong. */
    Following(AssemblySpec assembly, URI url, Map<String, String> environment) {
        Disk disk = new LocalDisk();
        this.url = url;
        this.clients = new ObjectClients(assembly.objectAccess(), disk);
        Replica opened = null;
        try {
            opened = new Replica(assembly, disk, clients, new HttpPrimary(url, environment));
            while (!opened.isSeeded()) {
                LOG.info("making the first copy of {}", url);
                opened.copyCatalog();
            }
        } catch (IOException | RuntimeException e) {
            try (clients;
                    Replica failed = opened) {
                throw e instanceof RuntimeException unchecked ? unchecked : new Fault(Fault.Kind.IO, describe(e), e);
            }
        }
        this.replica = opened;
        this.running =
                CompletableFuture.allOf(repeat("catalog", replica::copyCatalog), repeat("journal", this::copyJournal));
    }

    /** What somebody must see to, if anything. */
    Optional<String> trouble() {
        return Optional.ofNullable(stopped).or(() -> replica.breakage().map(Fault::getMessage));
    }

    /** In changes. Empty while the primary is out of reach. */
    OptionalLong lag() {
        return primaryPosition < 0 || causes.containsKey("journal")
                ? OptionalLong.empty()
                : OptionalLong.of(Math.max(0, primaryPosition - replica.position()));
    }

    /** Since it was last known to have all that the primary has. */
    Duration age() {
        return lag().orElse(1) == 0 && causes.isEmpty()
                ? Duration.ZERO
                : Duration.ofNanos(System.nanoTime() - caughtUpNanos);
    }

    Map<String, @Nullable Object> status() {
        Optional<String> cause = trouble().or(() -> causes.values().stream().findFirst());
        return Members.object(
                "primary",
                url.toString(),
                "state",
                trouble().isPresent()
                        ? "stopped"
                        : cause.isPresent() || primaryPosition < 0 ? "connecting" : "following",
                "cause",
                cause.orElse(""),
                "position",
                replica.position(),
                "lag",
                lag().stream().boxed().findFirst().orElse(null),
                "lagMs",
                age().toMillis());
    }

    @Override
    public void close() {
        closing.complete(true);
        Workers.awaitAtMost(PATIENCE, running);
        try (clients) {
            replica.close();
        }
    }

    private void copyJournal() throws IOException {
        primaryPosition = replica.copyJournal();
        if (primaryPosition <= replica.position() && !causes.containsKey("catalog")) {
            caughtUpNanos = System.nanoTime();
        }
    }

    private CompletableFuture<?> repeat(String name, Step step) {
        return Workers.inBackground(() -> {
            while (!closing.isDone() && trouble().isEmpty()) {
                try {
                    step.run();
                    causes.remove(name);
                } catch (IOException | RuntimeException | OutOfMemoryError e) {
                    failed(name, e);
                    Workers.awaitAtMost(PAUSE, closing);
                }
            }
        });
    }

    private void failed(String name, Throwable failure) {
        String cause = describe(failure);
        if (failure instanceof Fault fault
                && (fault.kind() == Fault.Kind.REQUEST || fault.kind() == Fault.Kind.ASSEMBLY)) {
            LOG.error("following has stopped: {}", cause);
            stopped = cause;
        } else if (!closing.isDone() && !causes.containsValue(cause)) {
            LOG.warn("following failed, and will be tried again: {}", cause);
        }
        causes.put(name, cause);
    }

    private String describe(Throwable failure) {
        return failure instanceof Fault
                ? String.valueOf(failure.getMessage())
                : "the primary at " + url + ": " + (failure instanceof IOException ? failure.getMessage() : failure);
    }
}
