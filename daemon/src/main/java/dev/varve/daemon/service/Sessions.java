package dev.varve.daemon.service;

import dev.varve.bus.BoundedLog;
import dev.varve.disk.LocalDisk;
import dev.varve.engine.Core;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Selector;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.spec.AssemblySpec;
import dev.varve.value.JavaValues;
import dev.varve.work.Workers;
import dev.varve.writedown.Load;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Batch ingests and deletes, run one at a time in the order that they were asked for. Each change of state is on disk
 * before it is shown, and an ingest that a stop cut short goes on at the next start. Thread-safe.
 */
public final class Sessions implements AutoCloseable {
    private static final int MOST_BYTES = 8 << 20;
    private static final int MOST_WAITING = 100;
    private static final int MOST_KEPT = 1_000;
    private static final Duration DELETE_WAIT = Duration.ofSeconds(30);
    private static final Set<Object> UNFINISHED = Set.of("pending", "processing");

    public enum Kind {
        INGEST,
        DELETE
    }

    private final Core core;
    private final Staging staging;
    private final Clock clock;
    private final Duration keptFor;
    private final BoundedLog log;
    private final Map<List<Object>, Map<String, Object>> sessions = new LinkedHashMap<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers.daemons("varve-sessions"));

    Sessions(Core core, AssemblySpec assembly, Clock clock, Duration keptFor) {
        this.core = core;
        this.staging = new Staging(assembly, core.writer());
        this.clock = clock;
        this.keptFor = keptFor;
        this.log = new BoundedLog(new LocalDisk(), assembly.daemonFolder(), "sessions", MOST_BYTES);
        log.last(MOST_BYTES).forEach(this::remember);
    }

    /** A delete is not made again, since it would also take the rows that have come since. */
    synchronized void resume() {
        for (Map<String, Object> session : List.copyOf(sessions.values())) {
            if (isUnfinished(session) && Kind.INGEST.name().equals(session.get("kind"))) {
                CompletableFuture<?> unused = start(session, () -> load(session));
            } else if (isUnfinished(session)) {
                change(session, Map.of("status", "errored", "error", "the daemon stopped first; ask again"));
            }
        }
    }

    public synchronized Map<String, Object> ingest(Map<?, ?> request) {
        Members.requireKeys(request, List.of("name", "mode"));
        String name = Staging.requireName(request.get("name"));
        Object mode = Objects.requireNonNullElse(request.get("mode"), "overwrite");
        if (!List.of("merge", "overwrite").contains(mode)) {
            throw Fault.request("mode must be merge or overwrite, and is " + JavaValues.describe(mode));
        }
        Path unused = staging.folder(name);
        Map<String, Object> session = open(Kind.INGEST, name, Map.of("mode", mode));
        CompletableFuture<?> unusedRun = start(session, () -> load(session));
        return session;
    }

    /** It waits a while for the end, which most deletes have reached by then. */
    public Map<String, Object> delete(Map<?, ?> request) {
        Members.requireKeys(
                request, List.of("table", "startTS", "endTS", "inputTZ", "temporality", "filter", "all", "name"));
        Map<?, ?> query = new LinkedHashMap<>(request);
        boolean all = Objects.equals(query.remove("all"), true);
        String name = Staging.requireName(Objects.requireNonNullElseGet(
                query.remove("name"), () -> UUID.randomUUID().toString()));
        Request rows = GetData.of(query);
        if (all
                == (rows.start() != null
                        || rows.end() != null
                        || !rows.filters().isEmpty())) {
            throw Fault.request(
                    "say which rows to delete, either with startTS, endTS and filter, or with \"all\": true");
        }
        try (Arena arena = new Arena()) {
            Selector unused = core.reading(snapshot -> core.planner().toDelete(rows, snapshot, arena));
        }
        start(open(Kind.DELETE, name, Map.of("table", rows.table())), () -> Map.of("rows", core.delete(rows)))
                .completeOnTimeout(null, DELETE_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        return named(Kind.DELETE, name);
    }

    public synchronized List<Map<String, Object>> all(Kind kind) {
        Instant oldest = clock.instant().minus(keptFor);
        sessions.values()
                .removeIf(session -> !isUnfinished(session)
                        && Instant.parse(String.valueOf(session.get("updated"))).isBefore(oldest));
        return sessions.values().stream()
                .filter(session -> kind.name().equals(session.get("kind")))
                .toList();
    }

    public synchronized Map<String, Object> named(Kind kind, String name) {
        return Optional.ofNullable(sessions.get(List.of(kind.name(), name)))
                .orElseThrow(() -> new Refusal(Refusal.NOT_FOUND, "there is no session " + Visible.excerpt(name)));
    }

    /** Starts no more. The database waits for the one under way. */
    @Override
    public void close() {
        thread.shutdown();
    }

    private Map<String, Object> load(Map<String, Object> session) {
        Load.Mode mode = "merge".equals(session.get("mode")) ? Load.Mode.MERGE : Load.Mode.OVERWRITE;
        Map<String, Long> tables =
                staging.load(String.valueOf(session.get("name")), mode, "ingest/" + session.get("id"));
        return Map.of(
                "tables",
                tables,
                "rows",
                tables.values().stream().mapToLong(Long::longValue).sum());
    }

    private synchronized Map<String, Object> open(Kind kind, String name, Map<String, Object> details) {
        if (all(kind).stream().anyMatch(session -> name.equals(session.get("name")) && isUnfinished(session))) {
            throw new Refusal(Refusal.CONFLICT, "the session " + name + " is under way");
        }
        if (sessions.values().stream().filter(Sessions::isUnfinished).count() >= MOST_WAITING) {
            throw new Refusal(Refusal.UNAVAILABLE, MOST_WAITING + " sessions are waiting, which is the limit");
        }
        Map<String, Object> session = new TreeMap<>(details);
        session.putAll(Map.of(
                "kind", kind.name(), "name", name, "id", UUID.randomUUID().toString()));
        return change(session, Map.of("status", "pending"));
    }

    private CompletableFuture<@Nullable Void> start(Map<String, Object> session, Supplier<Map<String, Object>> work) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        if (!thread.isShutdown()) {
                            change(session, Map.of("status", "processing"));
                            Map<String, Object> result = new TreeMap<>(work.get());
                            result.put("status", "completed");
                            change(session, result);
                        }
                    } catch (RuntimeException | OutOfMemoryError e) {
                        if (!thread.isShutdown()) {
                            fail(session, Refusal.of(e).cause());
                        }
                    }
                },
                thread);
    }

    /** With a disk that is full, this may be known only in memory. */
    private synchronized void fail(Map<String, Object> session, String cause) {
        Map<String, Object> failed = changed(session, Map.of("status", "errored", "error", cause));
        remember(failed);
        log.add(failed);
        log.sync();
    }

    private synchronized Map<String, Object> change(Map<String, Object> session, Map<String, Object> changes) {
        Map<String, Object> changed = changed(session, changes);
        log.add(changed);
        log.sync();
        remember(changed);
        return changed;
    }

    private Map<String, Object> changed(Map<String, Object> session, Map<String, Object> changes) {
        Map<String, Object> changed = new TreeMap<>(session);
        changed.putAll(changes);
        changed.put("updated", clock.instant().toString());
        return changed;
    }

    private void remember(Map<String, Object> session) {
        List<Object> key = List.of(session.getOrDefault("kind", ""), session.getOrDefault("name", ""));
        if ("pending".equals(session.get("status"))) {
            sessions.remove(key);
        }
        sessions.put(key, session);
        if (sessions.size() > MOST_KEPT) {
            sessions.values().stream()
                    .filter(old -> !isUnfinished(old))
                    .findFirst()
                    .ifPresent(sessions.values()::remove);
        }
    }

    private static boolean isUnfinished(Map<String, Object> session) {
        return UNFINISHED.contains(session.getOrDefault("status", ""));
    }
}
