package dev.varve.daemon.gateway;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.service.Routing;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.scan.Ranges;
import dev.varve.spec.TableSpec;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;

/** Says which daemons one request goes to. */
final class Router {
    private final Directory directory;
    private final Heartbeats heartbeats;
    private final Map<URI, DaemonFailed> failed;

    /** Spreads queries over daemons that are equally good. */
    private final int turn = ThreadLocalRandom.current().nextInt(1 << 16);

    Router(Directory directory, Heartbeats heartbeats, Map<URI, DaemonFailed> failed) {
        this.directory = directory;
        this.heartbeats = heartbeats;
        this.failed = failed;
    }

    /** Every daemon, or a failure if there may be a shard that is not among them. */
    List<Member> members() {
        if (directory.doubt().isPresent()) {
            heartbeats.refresh();
            directory.doubt().ifPresent(doubt -> {
                throw new Refusal(Refusal.UNAVAILABLE, doubt);
            });
        }
        return directory.members();
    }

    /** Those that a request means, and that have its table. There is at least one. */
    List<Member> meant(Routing routing, Optional<String> table) {
        List<Member> all = members();
        routing.labels().forEach((label, wanted) -> requireKnown(label, Routing.values(wanted), all));
        List<Member> matching =
                all.stream().filter(member -> matches(routing, member)).toList();
        if (matching.isEmpty()) {
            throw Fault.request("no daemon has the request's labels and scope; the shards are "
                    + all.stream().map(Member::shard).distinct().collect(joining(", ")));
        }
        List<Member> holders =
                matching.stream().filter(member -> has(member, table)).toList();
        if (holders.isEmpty()) {
            throw Fault.request("there is no table '" + table.orElse("") + "'; "
                    + Spelling.hint(
                            table.orElse(""),
                            matching.stream()
                                    .flatMap(member -> member.schema().specs().stream())
                                    .map(TableSpec::name)
                                    .distinct()
                                    .toList()));
        }
        return holders;
    }

    /**
     * One daemon for each shard and date, or only one for a table that is not sharded. They come in the one order in
     * which all gateways take daemons' turns, so that no two queries wait for each other.
     */
    List<Allotment.Share> route(Routing routing, Optional<String> table, Ranges dates) {
        List<Member> meant = meant(routing, table);
        List<Member> rivals = groups(meant, table).stream()
                .filter(group -> group.stream().map(Member::database).distinct().count() > 1)
                .flatMap(List::stream)
                .toList();
        if (!rivals.isEmpty()) {
            heartbeats.refresh(rivals, table);
            meant = meant(routing, table);
        }
        List<Allotment.Share> shares = new ArrayList<>();
        for (List<Member> group : groups(meant, table)) {
            List<Member> rotated = new ArrayList<>(group);
            Collections.rotate(rotated, turn);
            Predicate<String> counted = name -> table.map(name::equals)
                    .orElseGet(() -> group.stream()
                            .anyMatch(member -> member.schema()
                                    .table(name)
                                    .filter(TableSpec::partitioned)
                                    .isPresent()));
            shares.addAll(new Allotment(rotated, counted, failed).of(dates.count() == 0 ? Ranges.ALL : dates));
        }
        shares.sort(Comparator.comparing(Allotment.Share::member, Member.ORDER));
        return shares;
    }

    /** The sets of daemons that stand for the same rows. If any says that the table is sharded, it is. */
    private static Collection<List<Member>> groups(List<Member> members, Optional<String> table) {
        boolean sharded = table.isEmpty()
                || members.stream()
                        .anyMatch(member ->
                                member.schema().table(table.get()).orElseThrow().sharded());
        return sharded
                ? members.stream()
                        .collect(groupingBy(Member::labels, LinkedHashMap::new, toList()))
                        .values()
                : List.of(members);
    }

    private static boolean matches(Routing routing, Member member) {
        return routing.mismatch(
                        member.greeting().assembly(),
                        member.labels(),
                        member.greeting().instance())
                .isEmpty();
    }

    private static boolean has(Member member, Optional<String> table) {
        return table.isEmpty() || member.schema().table(table.get()).isPresent();
    }

    /** A slip in one value of a list would otherwise leave its shard out. */
    private static void requireKnown(String label, List<String> wanted, List<Member> all) {
        List<String> known = all.stream()
                .map(member -> member.labels().get(label))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (known.isEmpty()) {
            throw Fault.request("no shard has the label " + Visible.excerpt(label) + "; "
                    + Spelling.hint(
                            label,
                            all.stream()
                                    .flatMap(member -> member.labels().keySet().stream())
                                    .distinct()
                                    .toList()));
        }
        for (String value : wanted) {
            if (!known.contains(value)) {
                throw Fault.request("no shard's label " + Visible.escape(label) + " is " + Visible.excerpt(value) + "; "
                        + Spelling.hint(value, known));
            }
        }
    }
}
