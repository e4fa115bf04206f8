package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.request.Request;
import dev.varve.scan.Ranges;
import dev.varve.schema.Table;
import dev.varve.type.ColumnType;
import dev.varve.vector.Column;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** The values of the partition column that a request's {@code startTS}, {@code endTS} and {@code slice} allow. */
final class Period {
    private Period() {}

    static Ranges of(Request request, Column time) {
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

    /** A slice that ends no later in the day than it starts runs over midnight. */
    private static Ranges slices(LocalDateTime start, LocalDateTime end, Literals literals) {
        int overnight = end.toLocalTime().isAfter(start.toLocalTime()) ? 0 : 1;
        long first = Math.max(start.toLocalDate().toEpochDay(), Table.FIRST_DATE - 1L);
        long last = Math.min(end.toLocalDate().toEpochDay(), Table.LAST_DATE + 1L);
        Ranges.Builder slices = new Ranges.Builder();
        for (long day = first; day <= last; day++) {
            LocalDate date = LocalDate.ofEpochDay(day);
            Ranges slice = literals.cut(date.atTime(start.toLocalTime()))
                    .atLeast()
                    .intersect(literals.cut(date.plusDays(overnight).atTime(end.toLocalTime()))
                            .below());
            if (slice.count() > 0) {
                slices.add(slice.low(0), slice.high(0));
            }
        }
        return slices.build();
    }

    private static LocalDateTime local(Literals literals, Object time) {
        BigInteger[] seconds = literals.nanos(time).divideAndRemainder(BigInteger.valueOf(1_000_000_000));
        return LocalDateTime.ofInstant(
                Instant.ofEpochSecond(seconds[0].longValue(), seconds[1].longValue()), literals.zone());
    }
}
