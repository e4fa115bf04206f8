package dev.varve.daemon.gateway;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.varve.daemon.shard.Greeting;
import dev.varve.spec.BusSpec;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a gateway knows of its daemons. One that has fallen silent is remembered, for otherwise its rows would be left
 * out of answers without a word. One that has gone is forgotten only when another is seen to have its rows.
 * Thread-safe.
 */
final class Directory {
    private static final Logger LOG = LoggerFactory.getLogger(Directory.class);

    private final OptionalInt shards;
    private final List<Member> members = new ArrayList<>();

    /** The addresses that have never answered, and why. */
    private final Map<URI, String> strangers = new TreeMap<>();

    private final Map<URI, Long> misses = new HashMap<>();
    private Set<URI> listed = Set.of();

    /** @param shards how many there are, if the user has said */
    Directory(OptionalInt shards) {
        this.shards = shards;
    }

    synchronized void list(Set<URI> addresses) {
        listed = addresses;
        members.replaceAll(member ->
                addresses.contains(member.url()) || member.gone() ? member : member.gone("is no longer listed"));
        strangers.keySet().retainAll(addresses);
        misses.keySet().retainAll(addresses);
        addresses.stream()
                .filter(url -> at(url).isEmpty())
                .forEach(url -> strangers.putIfAbsent(url, "has not been asked yet"));
        forgetReplaced();
    }

    synchronized Set<URI> listed() {
        return listed;
    }

    /** In their {@linkplain Member#ORDER order}. */
    synchronized List<Member> members() {
        return members.stream().sorted(Member.ORDER).toList();
    }

    synchronized void heard(URI url, Greeting greeting) {
        if (!listed.contains(url)) {
            return;
        }
        Optional<Member> before = at(url);
        Member.Schema schema = before.filter(
                        member -> member.greeting().tables().equals(greeting.tables()))
                .map(Member::schema)
                .orElseGet(() -> Member.Schema.of(greeting));
        Member member =
                new Member(url, greeting, schema, greeting.holdings(), greeting.offsets(), Optional.empty(), false);
        if (before.filter(Member::isUp).isEmpty()) {
            LOG.info("{} answers for shard {}", url, member.shard());
        }
        members.replaceAll(other -> other.url().equals(url) ? other.gone("has another database now") : other);
        members.add(member);
        strangers.remove(url);
        forgetReplaced();
    }

    /** For a greeting that has only some holdings. */
    synchronized void heardHoldings(URI url, Greeting greeting) {
        members.replaceAll(
                member -> member.url().equals(url) && member.database().equals(greeting.database())
                        ? member.with(greeting)
                        : member);
    }

    synchronized void missed(URI url, String cause) {
        misses.merge(url, 1L, Long::sum);
        if (at(url).filter(Member::isUp).isPresent()
                || !strangers.getOrDefault(url, cause).equals(cause)) {
            LOG.warn("{} {}", url, cause);
        }
        members.replaceAll(member -> member.url().equals(url) && !member.gone() ? member.silent(cause) : member);
        strangers.replace(url, cause);
    }

    /** How many heartbeats an address has missed in all, by which a query that waits for it learns of one more. */
    synchronized long misses(URI url) {
        return misses.getOrDefault(url, 0L);
    }

    /** Why no answer could be trusted to have every shard's rows once, if so. */
    synchronized Optional<String> doubt() {
        Map<Map<String, String>, List<Member>> known =
                members().stream().collect(groupingBy(Member::labels, LinkedHashMap::new, toList()));
        String silent = strangers.entrySet().stream()
                .map(stranger -> "; " + stranger.getKey() + " " + stranger.getValue())
                .collect(joining());
        if (known.size() < shards.orElse(1)) {
            return Optional.of((known.isEmpty()
                            ? "no shard is known"
                            : "only " + known.size() + " of the " + shards.orElse(1) + " shards are known: "
                                    + known.values().stream()
                                            .map(shard -> shard.get(0).shard())
                                            .collect(joining(", ")))
                    + silent);
        }
        if (shards.isEmpty() && !strangers.isEmpty()) {
            return Optional.of("there may be a shard that is not known" + silent
                    + ". With --shards N, such a daemon is taken for a replica once N are known");
        }
        return known.values().stream()
                .flatMap(shard -> confusion(shard).stream())
                .findFirst()
                .or(this::missingShare);
    }

    /** Daemons that pass for replicas, and are not. */
    private static Optional<String> confusion(List<Member> shard) {
        List<Member> present = shard.stream().filter(member -> !member.gone()).toList();
        for (Member one : present) {
            for (Member other : present) {
                Greeting a = one.greeting();
                Greeting b = other.greeting();
                if (a.topics().equals(b.topics()) && !a.share().equals(b.share())) {
                    return Optional.of(
                            one.url() + " takes " + a.share() + " and " + other.url() + " " + b.share()
                                    + ", yet their labels are equal, which makes them replicas; give each shard its own labels");
                }
                if (a.labels().isEmpty() && !a.assembly().equals(b.assembly())) {
                    return Optional.of(
                            a.assembly() + " at " + one.url() + " and " + b.assembly() + " at " + other.url()
                                    + " have no labels; give them equal ones if they are one shard, and different ones if they are two");
                }
            }
        }
        return Optional.empty();
    }

    private Optional<String> missingShare() {
        List<Greeting> all = shards.isPresent()
                ? List.of()
                : members.stream().map(Member::greeting).toList();
        for (Greeting one : all) {
            Set<BusSpec.Share> taken = all.stream()
                    .filter(other -> other.topics().equals(one.topics()))
                    .map(Greeting::share)
                    .collect(toSet());
            for (int index = 0; index < one.share().count(); index++) {
                BusSpec.Share share = new BusSpec.Share(index, one.share().count());
                if (!taken.contains(share)) {
                    return Optional.of("no known daemon takes " + share + " of " + String.join(", ", one.topics())
                            + "; add it, or say how many shards are meant with --shards");
                }
            }
        }
        return Optional.empty();
    }

    private Optional<Member> at(URI url) {
        return members.stream()
                .filter(member -> member.url().equals(url) && !member.gone())
                .findFirst();
    }

    private void forgetReplaced() {
        List<Member> up = members.stream().filter(Member::isUp).toList();
        members.removeIf(old -> old.gone()
                && up.stream()
                        .anyMatch(other -> other.database().equals(old.database())
                                || (other.labels().equals(old.labels()) && other.covers(old))));
    }
}
