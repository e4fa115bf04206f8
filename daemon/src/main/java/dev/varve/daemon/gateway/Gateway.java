package dev.varve.daemon.gateway;

import static dev.varve.daemon.service.Members.object;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.varve.daemon.custom.ApiSpec;
import dev.varve.daemon.custom.Sources;
import dev.varve.daemon.service.Bounds;
import dev.varve.daemon.service.Meta;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.Queries;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Services;
import dev.varve.daemon.service.Watch;
import dev.varve.disk.LocalDisk;
import dev.varve.formats.kdb.QWriter;
import dev.varve.memory.MemoryLimit;
import dev.varve.pipeline.Sorting;
import dev.varve.query.Answer;
import dev.varve.spec.EngineSettings;
import dev.varve.spec.TableSpec;
import java.net.URI;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers queries from the shards behind it. It stores nothing, so any number may run. Thread-safe. */
public final class Gateway extends Services {
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    private static final int USUAL_RETRIES = 3;
    private static final int MOST_RETRIES = 100;

    /** How many looks a replica gets in which to reach the rows that a failed daemon had. */
    private static final int CATCH_UP_LOOKS = 20;

    private final Sorting.Means means =
            new Sorting.Means(new LocalDisk(), new MemoryLimit(EngineSettings.DEFAULT_SORT_LIMIT));
    private final int mostRetries;
    private final Directory directory;
    private final Daemons daemons;
    private final Heartbeats heartbeats;
    private final Queries queries;
    private final LongAdder retries = new LongAdder();

    /** {@code shards} is how many there are, if the user has said. */
    public Gateway(Addresses addresses, OptionalInt shards, Map<String, String> environment) {
        super(environment, Bounds.ofGateway(environment));
        this.mostRetries = Bounds.number(environment, "KXI_SG_MAX_RETRY", USUAL_RETRIES, 0, MOST_RETRIES);
        this.directory = new Directory(shards);
        this.daemons = new Daemons(environment);
        this.heartbeats = new Heartbeats(addresses, directory, daemons);
        this.queries = new Queries(this::answer, extensions(), bounds(), meters());
        meters().counter("varve.gateway.retries", retries::sum);
        meters().gauge(
                        "varve.gateway.daemons",
                        () -> directory.members().stream().filter(Member::isUp).count(),
                        "state",
                        "up");
        meters().gauge(
                        "varve.gateway.daemons",
                        () -> directory.members().stream()
                                .filter(member -> !member.isUp())
                                .count(),
                        "state",
                        "down");
    }

    /** Returns when each daemon has been tried once. */
    public void start() {
        heartbeats.start();
    }

    public boolean knowsAllShards() {
        return directory.doubt().isEmpty();
    }

    @Override
    public Node node() {
        throw new Refusal(Refusal.FORBIDDEN, "a gateway only answers queries; send that to a daemon");
    }

    @Override
    public Queries queries() {
        return queries;
    }

    @Override
    public Map<String, @Nullable Object> meta() {
        List<Member> members = directory.members();
        Map<String, List<QWriter.Symbol>> labels = members.stream()
                .flatMap(member -> member.labels().entrySet().stream())
                .distinct()
                .collect(groupingBy(
                        Map.Entry::getKey, TreeMap::new, mapping(label -> Meta.symbol(label.getValue()), toList())));
        Map<String, TableSpec> tables = new LinkedHashMap<>();
        members.forEach(member -> member.schema().specs().forEach(table -> tables.putIfAbsent(table.name(), table)));
        return Meta.of(
                members.stream()
                        .map(member -> Meta.symbol(member.greeting().assembly()))
                        .distinct()
                        .toList(),
                labels,
                members.stream().flatMap(Gateway::purviews),
                apis(members),
                extensions(),
                tables.values());
    }

    @Override
    public boolean isWhole() {
        List<Member> members = directory.members();
        return knowsAllShards()
                && members.stream()
                                .filter(Member::isUp)
                                .map(Member::labels)
                                .distinct()
                                .count()
                        == members.stream().map(Member::labels).distinct().count();
    }

    @Override
    public void close() {
        heartbeats.close();
        super.close();
    }

    @Override
    protected void stopServing() {
        queries.stop();
    }

    /** Where daemons differ, the first that is up is believed. */
    static List<ApiSpec> apis(List<Member> members) {
        Map<String, ApiSpec> byName = new TreeMap<>();
        members.stream()
                .sorted(Comparator.comparing(member -> !member.isUp()))
                .flatMap(member -> member.greeting().apis().stream())
                .forEach(api -> byName.putIfAbsent(api.name(), api));
        return List.copyOf(byName.values());
    }

    /**
     * After a daemon's failure the whole request is run again without it, since its rows may have been mixed with
     * others'.
     */
    private Answer answer(Function<Sources, Answer> evaluation, Watch watch) {
        Map<URI, DaemonFailed> failed = new HashMap<>();
        for (int looks = 0; ; watch.run()) {
            try {
                return Ahead.of(evaluation.apply(
                        new Scattering(new Router(directory, heartbeats, failed), daemons, directory, means, watch)));
            } catch (DaemonFailed failure) {
                LOG.warn("{}", failure.cause());
                if (failed.size() == mostRetries) {
                    throw failure;
                }
                failed.put(failure.member.url(), failure);
                retries.increment();
            } catch (Allotment.Unreachable unreachable) {
                if (!unreachable.mayCatchUp || ++looks > CATCH_UP_LOOKS) {
                    throw unreachable;
                }
                LockSupport.parkNanos(Watch.LOOK_EVERY.toNanos());
            }
        }
    }

    private static Stream<Map<String, @Nullable Object>> purviews(Member member) {
        return member.greeting().mounts().stream()
                .map(mount -> object(
                        "mount", Meta.symbol(mount.mount()),
                        "minTS", Instant.parse(mount.minTS()),
                        "maxTS", Instant.parse(mount.maxTS()),
                        "assembly", Meta.symbol(member.greeting().assembly()),
                        "labels", member.labels(),
                        "dap", Meta.symbol(member.greeting().instance()),
                        "url", member.url().toString(),
                        "up", member.isUp()));
    }
}
