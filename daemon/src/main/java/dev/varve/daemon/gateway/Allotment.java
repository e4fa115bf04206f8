package dev.varve.daemon.gateway;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Partition;
import dev.varve.daemon.service.Refusal;
import dev.varve.daemon.shard.Held;
import dev.varve.query.Period;
import dev.varve.scan.Ranges;
import dev.varve.type.ColumnType;
import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * Gives each stretch of time to one of some daemons that stand for the same rows. A date goes to a database that has as
 * much of it as any is known to have, so that an archive answers for its years, and a copy that is still catching up
 * answers for nothing. Where another's rows of the date begin earlier or end later, that part is allotted in the same
 * way. Dates that none has go with those before them, so that all of time is asked for, however old the last heartbeat
 * is.
 */
final class Allotment {
    /** No daemon that has a date's rows can be asked. */
    static final class Unreachable extends Refusal {
        private static final long serialVersionUID = 1;

        /** Whether one that lacks some of them is up, and so may have them in a moment. */
        final boolean mayCatchUp;

        Unreachable(int status, String cause, boolean mayCatchUp) {
            super(status, cause);
            this.mayCatchUp = mayCatchUp;
        }
    }

    /** {@code times} are nanoseconds since 1970. */
    record Share(Member member, Ranges times) {}

    private record Candidate(Member member, NavigableMap<Integer, Held> dates, LongPredicate serves) {
        long rowsOn(int date) {
            Held held = dates.get(date);
            return held == null ? 0 : held.rows();
        }

        Held on(int date) {
            return requireNonNull(dates.get(date));
        }
    }

    private final List<Candidate> candidates;
    private final Map<URI, DaemonFailed> failed;
    private final IdentityHashMap<Candidate, Ranges.Builder> allotted = new IdentityHashMap<>();

    /**
     * Copies of a keyed table merge replaced rows away at different times, so their counts cannot be held against each
     * other.
     */
    private final boolean keyed;

    /**
     * @param members of equals, the first is chosen
     * @param tables those whose rows count
     * @param failed the daemons that have failed this query already
     */
    Allotment(List<Member> members, Predicate<String> tables, Map<URI, DaemonFailed> failed) {
        this.failed = failed;
        this.keyed = members.stream()
                .flatMap(member -> member.schema().specs().stream())
                .anyMatch(table ->
                        tables.test(table.name()) && !table.primaryKeys().isEmpty());
        this.candidates = members.stream()
                .map(member -> {
                    NavigableMap<Integer, Held> all = new TreeMap<>();
                    // Only a replica can lack what its database is known to have, whichever was heard from last.

                    members.stream()
                            .filter(other -> other.database().equals(member.database())
                                    && (other.url().equals(member.url())
                                            || !member.greeting().follows()))
                            .forEach(other -> other.holdings(tables)
                                    .forEach((date, held) ->
                                            all.merge(date, held, (a, b) -> a.rows() < b.rows() ? b : a)));
                    return new Candidate(member, all, member.serves());
                })
                .toList();
    }

    /** The daemons to ask for a range of dates, each with its own part. To be called once. */
    List<Share> of(Ranges wanted) {
        NavigableSet<Integer> held = new TreeSet<>();
        candidates.forEach(candidate -> held.addAll(candidate.dates().keySet()));
        if (held.isEmpty()) {
            return List.of(new Share(choose(0, candidates).member(), Ranges.ALL));
        }
        for (int date : held) {
            long from = date == held.first() ? Long.MIN_VALUE : date;
            long until = date == held.last() ? Long.MAX_VALUE : requireNonNull(held.higher(date));
            if (wanted.overlaps(from, until - 1)) {
                allot(
                        date,
                        candidates.stream()
                                .filter(candidate -> candidate.rowsOn(date) > 0)
                                .toList(),
                        Period.nanos(from, ColumnType.NANOS_PER_DAY),
                        date == held.last() ? Long.MAX_VALUE : Period.nanos(until, ColumnType.NANOS_PER_DAY) - 1);
            }
        }
        List<Share> shares = new ArrayList<>();
        allotted.forEach((candidate, times) -> shares.add(new Share(candidate.member(), times.build())));
        return shares;
    }

    /** In order of time. */
    private void allot(int date, List<Candidate> holders, long from, long to) {
        Candidate chosen = choose(date, holders);
        Held own = chosen.on(date);
        List<Candidate> others = holders.stream()
                .filter(other -> date != Partition.UNDATED && mayHaveOtherRows(other, chosen, date))
                .toList();
        List<Candidate> earlier = others.stream()
                .filter(other -> Math.max(from, other.on(date).first()) < own.first())
                .toList();
        List<Candidate> later = others.stream()
                .filter(other -> Math.min(to, other.on(date).last()) > own.last())
                .toList();
        if (!earlier.isEmpty()) {
            allot(date, earlier, from, Math.min(to, own.first() - 1));
        }
        long low = earlier.isEmpty() ? from : Math.max(from, own.first());
        long high = later.isEmpty() ? to : Math.min(to, own.last());
        if (low <= high) {
            allotted.computeIfAbsent(chosen, first -> new Ranges.Builder()).add(low, high);
        }
        if (!later.isEmpty()) {
            allot(date, later, Math.max(from, own.last() + 1), to);
        }
    }

    /** What a copy of a keyed table has at other times may be rows that have been replaced. */
    private boolean mayHaveOtherRows(Candidate other, Candidate chosen, int date) {
        Held a = other.on(date);
        Held b = chosen.on(date);
        return !other.member().database().equals(chosen.member().database())
                && (!keyed
                        || ((a.last() < b.first() || b.last() < a.first())
                                && Collections.disjoint(
                                        other.member().offsets().keySet(),
                                        chosen.member().offsets().keySet())));
    }

    /**
     * One that is down is still tried if there is no other, since it may be back. A replica may lag, and so is a
     * standby.
     */
    private Candidate choose(int date, List<Candidate> holders) {
        ToLongFunction<Candidate> extent = keyed ? progressAmong(holders) : candidate -> candidate.rowsOn(date);
        long most = holders.stream().mapToLong(extent).max().orElse(0);
        Predicate<Candidate> hasMost = candidate -> extent.applyAsLong(candidate) == most;
        Set<UUID> whole = holders.stream()
                .filter(hasMost)
                .map(candidate -> candidate.member().database())
                .collect(toSet());
        return holders.stream()
                .filter(candidate -> whole.contains(candidate.member().database()) && canBeAsked(candidate.member()))
                .filter(candidate -> !candidate.member().greeting().follows() || hasMost.test(candidate))
                .min(Comparator.<Candidate, Boolean>comparing(
                                candidate -> !candidate.member().isUp())
                        .thenComparing(
                                candidate -> candidate.member().greeting().follows())
                        .thenComparingLong(candidate -> -candidate.rowsOn(date))
                        .thenComparing(candidate -> !candidate.serves().test(date)))
                .orElseThrow(() -> unreachable(date, holders));
    }

    /**
     * How far each has read in those of Kafka's partitions that all read. A database that reads none is behind no
     * other.
     */
    private static ToLongFunction<Candidate> progressAmong(List<Candidate> holders) {
        List<Map<String, Long>> known = holders.stream()
                .map(holder -> holder.member().offsets())
                .filter(offsets -> !offsets.isEmpty())
                .toList();
        ToLongFunction<Map<String, Long>> sum = offsets -> offsets.entrySet().stream()
                .filter(offset -> known.stream().allMatch(other -> other.containsKey(offset.getKey())))
                .mapToLong(Map.Entry::getValue)
                .sum();
        long most = known.stream().mapToLong(sum).max().orElse(0);
        Set<UUID> reading = holders.stream()
                .filter(holder -> !holder.member().offsets().isEmpty())
                .map(holder -> holder.member().database())
                .collect(toSet());
        return candidate -> reading.contains(candidate.member().database())
                ? sum.applyAsLong(candidate.member().offsets())
                : most;
    }

    private boolean canBeAsked(Member member) {
        return !member.gone() && !failed.containsKey(member.url());
    }

    private Unreachable unreachable(int date, List<Candidate> holders) {
        List<Candidate> inOrder = candidates.stream()
                .sorted(Comparator.comparing(Candidate::member, Member.ORDER))
                .toList();
        long most =
                holders.stream().mapToLong(holder -> holder.rowsOn(date)).max().orElse(0);
        String day = date == Partition.UNDATED ? "" : " of " + LocalDate.ofEpochDay(date);
        List<String> causes = new ArrayList<>();
        boolean mayCatchUp = false;
        int status = Refusal.UNAVAILABLE;
        for (Candidate candidate : inOrder) {
            Member member = candidate.member();
            DaemonFailed failure = member.gone() ? null : failed.get(member.url());
            mayCatchUp |= failure == null && member.isUp();
            status = failure == null ? status : failure.status();
            String lack = keyed || candidate.rowsOn(date) >= most
                    ? "lacks some rows" + day
                    : "has only " + candidate.rowsOn(date) + " of the " + most + " rows" + day;
            causes.add(member.url() + " "
                    + (failure != null ? failure.how : member.silence().orElse(lack)));
        }
        String shards = inOrder.stream()
                .map(candidate -> candidate.member().shard())
                .distinct()
                .collect(joining(" or "));
        return new Unreachable(status, "shard " + shards + " cannot be read: " + String.join("; ", causes), mayCatchUp);
    }
}
