package dev.varve.daemon.gateway;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.varve.catalog.Partition;
import dev.varve.daemon.service.Refusal;
import dev.varve.scan.Ranges;
import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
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

/**
 * Gives each date to one of some daemons that stand for the same rows. A date goes to a database that has as many rows of it as
 * any is known to have, so that an archive answers for its years, and a copy that is still catching up answers for nothing.
 * Dates that none has go with those before them, so that all of time is asked for, however old the last heartbeat is.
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

    private record Candidate(Member member, NavigableMap<Integer, Long> rows, LongPredicate serves) {
        long rowsOn(int date) {
            return rows.getOrDefault(date, 0L);
        }
    }

    private final List<Candidate> candidates;
    private final Map<URI, DaemonFailed> failed;

    /**
     * @param members of equals, the first is chosen
     * @param tables those whose rows count
     * @param failed the daemons that have failed this query already
     */
    Allotment(List<Member> members, Predicate<String> tables, Map<URI, DaemonFailed> failed) {
        this.failed = failed;
        this.candidates = members.stream()
                .map(member -> {
                    NavigableMap<Integer, Long> rows = new TreeMap<>();
                    member.holdings().forEach((table, dates) -> {
                        if (tables.test(table)) {
                            dates.forEach((date, count) -> rows.merge(date, count, Long::sum));
                        }
                    });
                    return new Candidate(member, rows, member.serves());
                })
                .toList();
    }

    /** The daemons to ask for a range of dates, each with its own. */
    List<Share> of(Ranges wanted) {
        NavigableSet<Integer> held = new TreeSet<>();
        candidates.forEach(candidate -> held.addAll(candidate.rows().keySet()));
        if (held.isEmpty()) {
            held.add(0);
        }
        IdentityHashMap<Candidate, Ranges.Builder> allotted = new IdentityHashMap<>();
        for (int date : held) {
            long from = date == held.first() ? Long.MIN_VALUE : date;
            long to = date == held.last() ? Long.MAX_VALUE : requireNonNull(held.higher(date)) - 1L;
            if (wanted.overlaps(from, to)) {
                allotted.computeIfAbsent(choose(date), chosen -> new Ranges.Builder())
                        .add(from, to);
            }
        }
        List<Share> shares = new ArrayList<>();
        allotted.forEach((candidate, dates) -> shares.add(new Share(candidate.member(), dates.build())));
        return shares;
    }

    record Share(Member member, Ranges dates) {}

    /** One that is down is still tried if there is no other, since it may be back. A replica may lag, and so is a standby. */
    private Candidate choose(int date) {
        long most = candidates.stream()
                .mapToLong(candidate -> candidate.rowsOn(date))
                .max()
                .orElse(0);
        Set<UUID> whole = candidates.stream()
                .filter(candidate -> candidate.rowsOn(date) == most)
                .map(candidate -> candidate.member().database())
                .collect(toSet());
        return candidates.stream()
                .filter(candidate -> whole.contains(candidate.member().database()) && canBeAsked(candidate.member()))
                .min(Comparator.<Candidate, Boolean>comparing(
                                candidate -> !candidate.member().isUp())
                        .thenComparing(
                                candidate -> candidate.member().greeting().follows())
                        .thenComparing(candidate -> !candidate.serves().test(date)))
                .orElseThrow(() -> unreachable(date, most));
    }

    private boolean canBeAsked(Member member) {
        return !member.gone() && !failed.containsKey(member.url());
    }

    private Unreachable unreachable(int date, long most) {
        List<Candidate> inOrder = candidates.stream()
                .sorted(Comparator.comparing(Candidate::member, Member.ORDER))
                .toList();
        List<String> causes = new ArrayList<>();
        boolean mayCatchUp = false;
        int status = Refusal.UNAVAILABLE;
        for (Candidate candidate : inOrder) {
            Member member = candidate.member();
            DaemonFailed failure = member.gone() ? null : failed.get(member.url());
            mayCatchUp |= failure == null && member.isUp();
            status = failure == null ? status : failure.status();
            causes.add(member.url() + " "
                    + (failure != null
                            ? failure.how
                            : member.silence()
                                    .orElse("has only " + candidate.rowsOn(date) + " of the " + most + " rows"
                                            + (date == Partition.UNDATED ? "" : " of " + LocalDate.ofEpochDay(date)))));
        }
        String shards = inOrder.stream()
                .map(candidate -> candidate.member().shard())
                .distinct()
                .collect(joining(" or "));
        return new Unreachable(status, "shard " + shards + " cannot be read: " + String.join("; ", causes), mayCatchUp);
    }
}
