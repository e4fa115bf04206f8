package dev.varve.daemon.gateway;

import static java.util.stream.Collectors.joining;

import dev.varve.assembly.AssemblyReader;
import dev.varve.catalog.Version;
import dev.varve.daemon.shard.Greeting;
import dev.varve.daemon.shard.Held;
import dev.varve.scan.Ranges;
import dev.varve.schema.Reconciliation;
import dev.varve.schema.Tables;
import dev.varve.spec.TableSpec;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * A daemon as it was last heard from.
 *
 * @param holdings those of its greeting, or fresher ones
 * @param offsets likewise
 * @param silence why it did not answer its last heartbeat, if it did not
 * @param gone whether its address has been withdrawn, or has passed to another database. Nothing is then sent there.
 */
record Member(
        URI url,
        Greeting greeting,
        Schema schema,
        Map<String, NavigableMap<Integer, Held>> holdings,
        Map<String, Long> offsets,
        Optional<String> silence,
        boolean gone) {

    /** The order in which rows of different shards count as having arrived, and in which daemons are asked. */
    static final Comparator<Member> ORDER = Comparator.<Member, String>comparing(member -> member.greeting.assembly())
            .thenComparing(Member::shard)
            .thenComparing(Member::url);

    /** A greeting's tables, read. */
    record Schema(List<TableSpec> specs, Tables tables) {
        static Schema of(Greeting greeting) {
            List<TableSpec> specs = AssemblyReader.tablesOf(Map.of("tables", greeting.tables()));
            return new Schema(
                    specs,
                    new Reconciliation(specs, Set.of(), Version.of(greeting.database(), 0, List.of()), table -> false)
                            .forReader());
        }

        Optional<TableSpec> table(String name) {
            return specs.stream().filter(table -> table.name().equals(name)).findFirst();
        }
    }

    /** What daemons with the same rows have in common. */
    Map<String, String> labels() {
        return greeting.labels();
    }

    UUID database() {
        return greeting.database();
    }

    /** Its shard's name, for messages. */
    String shard() {
        return greeting.assembly()
                + (labels().isEmpty()
                        ? ""
                        : new TreeMap<>(labels())
                                .entrySet().stream().map(Object::toString).collect(joining(", ", " (", ")")));
    }

    boolean isUp() {
        return silence.isEmpty();
    }

    /** Whether a date is within the purview of one of the mounts that it serves to its own clients. */
    LongPredicate serves() {
        Ranges dates = greeting.mounts().stream()
                .map(mount -> Ranges.of(date(mount.minTS()), date(mount.maxTS())))
                .reduce(Ranges.NONE, Ranges::union);
        return dates::contains;
    }

    /** Whether it has at least as much of each table and date as another had. */
    boolean covers(Member other) {
        return other.holdings.entrySet().stream().allMatch(table -> {
                    boolean keyed = other.schema
                            .table(table.getKey())
                            .filter(spec -> !spec.primaryKeys().isEmpty())
                            .isPresent();
                    Map<Integer, Held> own = holdings.getOrDefault(table.getKey(), Collections.emptyNavigableMap());
                    return table.getValue().entrySet().stream().allMatch(date -> {
                        Held held = own.get(date.getKey());
                        return held != null
                                && (keyed || held.rows() >= date.getValue().rows());
                    });
                })
                && other.offsets.entrySet().stream()
                        .allMatch(offset -> offsets.getOrDefault(offset.getKey(), Long.MAX_VALUE) >= offset.getValue());
    }

    Member silent(String cause) {
        return new Member(url, greeting, schema, holdings, offsets, Optional.of(cause), gone);
    }

    Member gone(String cause) {
        return new Member(url, greeting, schema, holdings, offsets, Optional.of(cause), true);
    }

    Member with(Greeting fresher) {
        Map<String, NavigableMap<Integer, Held>> all = new HashMap<>(holdings);
        all.putAll(fresher.holdings());
        return new Member(url, greeting, schema, all, fresher.offsets(), silence, gone);
    }

    /** Of some tables together. */
    NavigableMap<Integer, Held> holdings(Predicate<String> tables) {
        NavigableMap<Integer, Held> all = new TreeMap<>();
        holdings.forEach((table, dates) -> {
            if (tables.test(table)) {
                dates.forEach((date, held) -> all.merge(date, held, Held::plus));
            }
        });
        return all;
    }

    private static long date(String instant) {
        return Math.floorDiv(
                Instant.parse(instant).getEpochSecond(), Duration.ofDays(1).toSeconds());
    }
}
