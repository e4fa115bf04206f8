package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/**
 * Reads times that are numbers of some unit since an origin. Programs hold these as floats, so a fraction is rounded:
 * to the nanosecond, or for a unit longer than a second to the millisecond.
 */
final class CountedTimes implements WordParser {
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(StoredTimes.NANOS_PER_SECOND);
    private static final int MOST_DIGITS = 60;
    private static final int SAFE_DIGITS = 18;
    private static final double FIRST_WEEKS_NANOS = 4.1e15;

    private final ColumnType type;
    private final CountUnit unit;
    private final StoredTimes stored;
    private final WallClock clock;
    private final @Nullable LocalDateTime origin;
    private final boolean suspicious;

    CountedTimes(ColumnType type, CountUnit unit, Notation notation) {
        this.type = type;
        this.unit = unit;
        this.stored = new StoredTimes(type);
        this.clock = stored.clockIn(notation.zone());
        this.origin = type.isInstant() ? notation.origin() : null;
        this.suspicious = type.isInstant() && origin == null;
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        try {
            long whole = to - from <= SAFE_DIGITS && unit.nanos() <= CountUnit.S.nanos() ? digits(text, from, to) : -1;
            requireLikelyUnit(whole, text, from, to);
            if (whole >= 0) {
                long perSecond = StoredTimes.NANOS_PER_SECOND / unit.nanos();
                return after(whole / perSecond, whole % perSecond * unit.nanos());
            }
            BigInteger[] parts = nanos(text, from, to).divideAndRemainder(NANOS_PER_SECOND);
            return after(parts[0].longValueExact(), parts[1].longValue());
        } catch (NumberFormatException e) {
            throw new BadText(type, text, from, to, "it is not a plain number");
        } catch (ArithmeticException e) {
            throw new BadText(type, text, from, to, "in " + unit.word() + ", " + stored.outOfRange());
        } catch (DateTimeException e) {
            throw new BadText(type, text, from, to, String.valueOf(e.getMessage()));
        }
    }

    /** One unit may have been given for columns that differ, which would put some of them in 1970. */
    private void requireLikelyUnit(long count, byte[] text, int from, int to) {
        if (suspicious && count > 0 && (double) count * unit.nanos() < FIRST_WEEKS_NANOS) {
            CountUnit.likelyFor((double) count).ifPresent(likely -> {
                throw BadText.ambiguous(
                        type,
                        text,
                        from,
                        to,
                        "in " + unit.word() + " it is in 1970",
                        "--time-unit COLUMN=" + likely.word() + ", or with --date 1970-01-01 if that is right");
            });
        }
    }

    private BigInteger nanos(byte[] text, int from, int to) {
        if (to - from > MOST_DIGITS) {
            throw new ArithmeticException();
        }
        BigDecimal count = new BigDecimal(new String(text, from, to - from, UTF_8).replace(',', '.'));
        if (Math.abs((long) count.scale()) > MOST_DIGITS) {
            throw new ArithmeticException();
        }
        return count.multiply(BigDecimal.valueOf(unit.nanos()))
                .setScale(unit.nanos() > CountUnit.S.nanos() ? -6 : 0, RoundingMode.HALF_EVEN)
                .toBigIntegerExact();
    }

    private long after(long seconds, long nanos) {
        if (origin == null) {
            return stored.of(seconds, (int) nanos);
        }
        LocalDateTime wall = origin.plusSeconds(seconds).plusNanos(nanos);
        return stored.of(clock.instant(wall.toEpochSecond(ZoneOffset.UTC)), wall.get(ChronoField.NANO_OF_SECOND));
    }

    /** Negative unless all are digits. */
    private static long digits(byte[] text, int from, int to) {
        long value = 0;
        for (int at = from; at < to; at++) {
            if (text[at] < '0' || text[at] > '9') {
                return -1;
            }
            value = value * 10 + (text[at] - '0');
        }
        return value;
    }
}
