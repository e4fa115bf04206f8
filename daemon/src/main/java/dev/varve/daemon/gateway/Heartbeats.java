package dev.varve.daemon.gateway;

import dev.varve.work.Workers;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a directory up to date. Thread-safe. */
final class Heartbeats implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Heartbeats.class);
    private static final Duration EVERY = Duration.ofSeconds(1);

    /** A query waits this long for news, and then goes by what is known. */
    private static final Duration FRESHNESS_WAIT = Duration.ofSeconds(2);

    private final Addresses addresses;
    private final Directory directory;
    private final Daemons daemons;
    private final Map<URI, CompletableFuture<?>> underWay = new HashMap<>();
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(Workers.daemons("varve-heartbeats"));
    private boolean resolved = true;

    Heartbeats(Addresses addresses, Directory directory, Daemons daemons) {
        this.addresses = addresses;
        this.directory = directory;
        this.daemons = daemons;
    }

    /** Returns when each daemon has been tried once. */
    void start() {
        beat().join();
        Future<?> unused = clock.scheduleWithFixedDelay(
                () -> {
                    Future<?> unusedReplies = beat();
                },
                EVERY.toMillis(),
                EVERY.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    /** Asks every daemon now, and waits a little for them. */
    void refresh() {
        awaitBriefly(directory.listed().stream().map(this::greet));
    }

    /** As {@link #refresh}, for what some have of one table, or of all. */
    void refresh(List<Member> members, Optional<String> table) {
        awaitBriefly(members.stream()
                .filter(Member::isUp)
                .map(member -> daemons.greeting(member.url(), table)
                        .thenAccept(greeting -> directory.heardHoldings(member.url(), greeting))));
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }

    /** A name that cannot be resolved leaves the addresses as they were. */
    private CompletableFuture<?> beat() {
        try {
            directory.list(addresses.resolve());
            resolved = true;
        } catch (UnknownHostException e) {
            if (resolved) {
                LOG.warn("the daemons' name cannot be resolved: {}", e.getMessage());
            }
            resolved = false;
        }
        return CompletableFuture.allOf(
                directory.listed().stream().map(this::greet).toArray(CompletableFuture<?>[]::new));
    }

    /** One at a time for each address. */
    private synchronized CompletableFuture<?> greet(URI url) {
        underWay.values().removeIf(CompletableFuture::isDone);
        return underWay.computeIfAbsent(
                url,
                asked -> daemons.greeting(url, Optional.empty())
                        .thenAccept(greeting -> directory.heard(url, greeting))
                        .exceptionally(failure -> {
                            directory.missed(url, Daemons.describe(failure));
                            return null;
                        }));
    }

    private static void awaitBriefly(Stream<CompletableFuture<?>> replies) {
        Workers.awaitAtMost(FRESHNESS_WAIT, CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new)));
    }
}
