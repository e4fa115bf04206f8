package dev.varve.query;

import dev.varve.arrow.PartitionTimes;
import dev.varve.fault.Fault;
import dev.varve.request.Request;
import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The values of the partition column that a request's {@code startTS}, {@code endTS} and {@code slice} allow. */
public final class Period {
    private static final long MOST_SECONDS = Duration.ofDays(36_600_000).toSeconds();

    private Period() {}

    public static Ranges of(Request request, Column time) {
        Literals literals = new Literals(time, request.inputZone());
        Object start = request.start();
        Object end = request.end();
        Ranges whole = (start == null ? Ranges.ALL : literals.cut(start).atLeast())
                .intersect(end == null ? Ranges.ALL : literals.cut(end).below());
        if (!request.slice()) {
            return whole;
        }
        if (start == null || end == null || time.type() != ColumnType.TIMESTAMP) {
            throw Fault.request("a slice needs a start, an end and a table that is partitioned by a timestamp");
        }
        return whole.intersect(slices(local(literals, start), local(literals, end), literals));
    }

    /** From the date of the first of some values of the partition column to that of the last. */
    public static Ranges dates(Table table, Ranges times) {
        return times.count() == 0
                ? times
                : Ranges.of(clamp(table.dateOf(times.low(0))), clamp(table.dateOf(times.high(times.count() - 1))));
    }

    /** The values of the partition column that lie at some nanoseconds since 1970. */
    public static Ranges ofNanos(Ranges nanos, Column time) {
        long unit = time.type().unitNanos();
        Ranges.Builder times = new Ranges.Builder();
        for (int range = 0; range < nanos.count(); range++) {
            long low = nanos.low(range) == Long.MIN_VALUE ? Long.MIN_VALUE : -Math.floorDiv(-nanos.low(range), unit);
            long high = nanos.high(range) == Long.MAX_VALUE ? Long.MAX_VALUE : Math.floorDiv(nanos.high(range), unit);
            if (low <= high) {
                times.add(low, high);
            }
        }
        return times.build();
    }

    /** Some units of time in nanoseconds, or the nearest that a long can hold. */
    public static long nanos(long units, long unitNanos) {
        long product = units * unitNanos;
        boolean fits = Math.multiplyHigh(units, unitNanos) == product >> 63;
        return fits ? product : units < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    private static long clamp(long date) {
        return Math.max(PartitionTimes.FIRST_DATE, Math.min(PartitionTimes.LAST_DATE, date));
    }

    /** A slice that ends no later in the day than it starts runs over midnight. */
    private static Ranges slices(LocalDateTime start, LocalDateTime end, Literals literals) {
        int overnight = end.toLocalTime().isAfter(start.toLocalTime()) ? 0 : 1;
        long first = Math.max(start.toLocalDate().toEpochDay(), PartitionTimes.FIRST_DATE - 1L);
        long last = Math.min(end.toLocalDate().toEpochDay(), PartitionTimes.LAST_DATE + 1L);
        Ranges.Builder slices = new Ranges.Builder();
        for (long day = first; day <= last; day++) {
            LocalDate date = LocalDate.ofEpochDay(day);
            addWhileClocksShow(
                    date.atTime(start.toLocalTime()),
                    date.plusDays(overnight).atTime(end.toLocalTime()),
                    literals,
                    slices);
        }
        return slices.build();
    }

    /** Clocks that change may skip a part of the times, or show one twice. So each offset in turn adds its own. */
    private static void addWhileClocksShow(
            LocalDateTime from, LocalDateTime until, Literals literals, Ranges.Builder into) {
        ZoneRules rules = literals.zone().getRules();
        Instant latest = until.toInstant(ZoneOffset.MIN);
        for (Instant since = from.toInstant(ZoneOffset.MAX), change; since.isBefore(latest); since = change) {
            ZoneOffset offset = rules.getOffset(since);
            change = Optional.ofNullable(rules.nextTransition(since))
                    .map(ZoneOffsetTransition::getInstant)
                    .orElse(latest);
            Ranges part = literals.cut(Collections.max(List.of(since, from.toInstant(offset))))
                    .atLeast()
                    .intersect(literals.cut(Collections.min(List.of(change, until.toInstant(offset))))
                            .below());
            if (part.count() > 0) {
                into.add(part.low(0), part.high(0));
            }
        }
    }

    private static LocalDateTime local(Literals literals, Object time) {
        BigInteger[] seconds = literals.nanos(time).divideAndRemainder(BigInteger.valueOf(1_000_000_000));
        if (seconds[0].abs().compareTo(BigInteger.valueOf(MOST_SECONDS)) > 0) {
            throw Fault.request(
                    "the bounds of a slice give its times of day, and must lie within 100,000 years of now");
        }
        return LocalDateTime.ofInstant(
                Instant.ofEpochSecond(seconds[0].longValue(), seconds[1].longValue()), literals.zone());
    }
}
