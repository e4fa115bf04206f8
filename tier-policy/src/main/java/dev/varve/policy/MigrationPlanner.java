package dev.varve.policy;

import dev.varve.policy.Step.Cause;
import dev.varve.policy.Step.Reason;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says where each date belongs. It is a pure function, and looks at no disk and no clock.
 *
 * <p>A date moves with all its tables, and only forwards. Dates are let fall through the tiers in turn, so each goes
 * straight to the first that keeps it. What rows will take under another compression is not known, so they count
 * against a size only once they have been written so: plan again after moving.
 *
 * @param capacity the size of a local tier's file system
 */
public record MigrationPlanner(StoragePolicy policy, Duration grace, ToLongFunction<Tier> capacity) {
    /** A date, and the tier that it has fallen to so far. */
    private static final class Dated {
        final LocalDate date;
        final List<Holding> holdings;
        Tier tier;

        @Nullable
        Cause cause;

        Dated(LocalDate date, List<Holding> holdings, Tier tier) {
            this.date = date;
            this.holdings = holdings;
            this.tier = tier;
        }
    }

    /**
     * The steps, oldest date first.
     *
     * @param dueSince when each date that was due for deletion last time was first seen to be
     */
    public List<Step> plan(Collection<Holding> holdings, Map<LocalDate, Instant> dueSince, Instant now) {
        List<Tier> tiers = policy.dateTiers();
        List<Holding> undated = holdings.stream().filter(h -> h.date() == null).toList();
        List<Dated> dates = byDate(holdings);
        for (int i = 0; i + 1 < tiers.size(); i++) {
            Tier next = tiers.get(i + 1);
            pastLimits(tiers.get(i), dates, i == 0 ? undated : List.of(), now, LocalDate.MAX)
                    .forEach((dated, cause) -> {
                        dated.tier = next;
                        dated.cause = cause;
                    });
        }
        Map<Dated, Cause> expired = expired(dates, tiers.size() == 1 ? undated : List.of(), now);
        List<Step> steps = new ArrayList<>();
        move(null, undated, tiers.get(0), null).ifPresent(steps::add);
        for (Dated dated : dates) {
            Cause expiry = expired.get(dated);
            if (expiry != null
                    && !now.isBefore(dueSince.getOrDefault(dated.date, now).plus(grace))) {
                steps.add(new Step(Step.Kind.DELETE, dated.date, dated.holdings, dated.tier, expiry));
                continue;
            }
            move(dated.date, dated.holdings, dated.tier, dated.cause).ifPresent(steps::add);
            if (expiry != null) {
                steps.add(new Step(Step.Kind.EXPIRE, dated.date, dated.holdings, dated.tier, expiry));
            }
        }
        return steps;
    }

    /** Oldest first, each in the furthest tier that has a part of it. */
    private List<Dated> byDate(Collection<Holding> holdings) {
        SortedMap<LocalDate, List<Holding>> parts = new TreeMap<>();
        for (Holding holding : holdings) {
            if (holding.date() != null) {
                parts.computeIfAbsent(holding.date(), date -> new ArrayList<>()).add(holding);
            }
        }
        List<Dated> dates = new ArrayList<>();
        parts.forEach((date, its) -> dates.add(new Dated(
                date,
                its,
                Collections.max(
                        its.stream().map(Holding::tier).toList(), Comparator.comparing(policy.dateTiers()::indexOf)))));
        return dates;
    }

    /** Time stands still at the end of the newest date that is not in the future, and that date never expires. */
    private Map<Dated, Cause> expired(List<Dated> dates, List<Holding> undated, Instant now) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        Tier last = policy.dateTiers().get(policy.dateTiers().size() - 1);
        return dates.stream()
                .map(dated -> dated.date)
                .filter(date -> !date.isAfter(today))
                .max(Comparator.naturalOrder())
                .map(newest -> pastLimits(last, dates, undated, newest.equals(today) ? now : endOf(newest), newest))
                .orElse(Map.of());
    }

    /** The dates that must leave a tier. {@code kept} stays whatever the limits, and later dates do not count. */
    private Map<Dated, Cause> pastLimits(
            Tier tier, List<Dated> dates, List<Holding> undated, Instant now, LocalDate kept) {
        List<Dated> here = dates.stream()
                .filter(dated -> dated.tier.equals(tier) && !dated.date.isAfter(kept))
                .toList();
        List<Holding> all = Stream.concat(undated.stream(), here.stream().flatMap(dated -> dated.holdings.stream()))
                .toList();
        Retain retain = tier.retain();
        long rows = rows(all);
        long bytes = bytesIn(tier, all);
        boolean hasShare = retain.sizePct() > 0 && bytes > 0 && !tier.holdsObjects();
        double share = hasShare ? capacity.applyAsLong(tier) / 100.0 * retain.sizePct() : Double.MAX_VALUE;
        Map<Dated, Cause> leaving = new HashMap<>();
        for (Dated dated : here) {
            Reason reason;
            if (dated.date.equals(kept)) {
                break;
            } else if (retain.time() != null && !now.isBefore(endOf(dated.date).plus(policy.ageLimit(tier)))) {
                reason = Reason.TIME;
            } else if (retain.rows() > 0 && rows > retain.rows()) {
                reason = Reason.ROWS;
            } else if (retain.size() > 0 && bytes > retain.size()) {
                reason = Reason.SIZE;
            } else if (bytes > share) {
                reason = Reason.SIZE_PCT;
            } else {
                break;
            }
            leaving.put(dated, new Cause(reason, tier));
            rows -= rows(dated.holdings);
            bytes -= bytesIn(tier, dated.holdings);
        }
        return leaving;
    }

    private static Optional<Step> move(
            @Nullable LocalDate date, List<Holding> holdings, Tier to, @Nullable Cause limit) {
        List<Holding> astray = holdings.stream()
                .filter(h -> !h.tier().equals(to) || h.outdated())
                .toList();
        Reason reason = astray.stream().allMatch(h -> h.tier().equals(to)) ? Reason.COMPRESSION : Reason.STRAYED;
        return astray.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new Step(Step.Kind.MOVE, date, astray, to, limit == null ? new Cause(reason, to) : limit));
    }

    private static long rows(List<Holding> holdings) {
        return holdings.stream().mapToLong(Holding::rows).sum();
    }

    /** Counts only what is stored as the tier would store it. */
    private static long bytesIn(Tier tier, List<Holding> holdings) {
        return holdings.stream()
                .filter(h -> !h.outdated() && h.tier().storesAs(tier))
                .mapToLong(Holding::bytes)
                .sum();
    }

    private static Instant endOf(LocalDate date) {
        return date.plusDays(1).atStartOfDay().toInstant(ZoneOffset.UTC);
    }
}
