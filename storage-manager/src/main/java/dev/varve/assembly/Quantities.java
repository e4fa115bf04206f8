package dev.varve.assembly;

import dev.varve.fault.Spelling;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers, sizes and lengths of time, as people write them. What cannot be read is a {@link Refusal}. */
final class Quantities {
    private static final long GIGABYTE = 1_000_000_000;

    private static final String NUMBER = "((?:\\d[\\d_]{0,29}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][-+]?\\d{1,2})?)";
    private static final Pattern SIGNED = Pattern.compile("[-+]?" + NUMBER);
    private static final Pattern WITH_UNIT = Pattern.compile(NUMBER + "\\h*([A-Za-z]*)");
    private static final Pattern SIZE_UNIT = Pattern.compile("(?:([kmgtp])(i?))?(?:b|bytes?)?");
    /** q's timespan, whose days or trailing parts may be left out: 0D00:10:00, 1D12, 00:10. */
    private static final Pattern TIMESPAN =
            Pattern.compile("(?:(\\d{1,7})D|(?=\\d+:))(\\d{1,4})(?::([0-5]\\d)(?::([0-5]\\d(?:\\.\\d{1,9})?))?)?");

    private static final String SIZE_PREFIXES = "kmgtp";
    private static final Duration LONGEST = Duration.ofDays(365 * 10_000);

    private Quantities() {}

    static BigDecimal number(String text) {
        if (!SIGNED.matcher(text.strip()).matches()) {
            throw new Refusal("is not a number; write digits, with a point before any fraction");
        }
        return new BigDecimal(text.strip().replace("_", ""));
    }

    static long whole(String text, long min, long max) {
        BigDecimal number = number(text);
        if (number.stripTrailingZeros().scale() > 0
                || number.compareTo(BigDecimal.valueOf(min)) < 0
                || number.compareTo(BigDecimal.valueOf(max)) > 0) {
            throw new Refusal("is out of range; write "
                    + (min == max ? String.valueOf(min) : "a whole number from " + min + " to " + max));
        }
        return number.longValueExact();
    }

    /** Bytes. KB, MB and so on are powers of 1000; KiB, MiB and so on are powers of 1024. */
    static long size(String text, long min) {
        Matcher size = WITH_UNIT.matcher(text.strip());
        Matcher unit = SIZE_UNIT.matcher(size.matches() ? size.group(2).toLowerCase(Locale.ROOT) : "?");
        if (!unit.matches()) {
            throw new Refusal("is not a size; write one such as 500 MB, 2 TB or 1 GiB");
        }
        int power = unit.group(1) == null ? 0 : 1 + SIZE_PREFIXES.indexOf(unit.group(1));
        BigDecimal scale = BigDecimal.valueOf("i".equals(unit.group(2)) ? 1024 : 1000);
        return bytes(number(size.group(1)).multiply(scale.pow(power)), min);
    }

    /** The bytes in a number of gigabytes. */
    static long gigabytes(String text) {
        return bytes(number(text).multiply(BigDecimal.valueOf(GIGABYTE)), 1);
    }

    private static long bytes(BigDecimal bytes, long min) {
        if (bytes.compareTo(BigDecimal.valueOf(min)) < 0) {
            throw new Refusal("is too small; give at least " + sizeText(min));
        }
        if (bytes.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new Refusal("is too large; give less than 8192 PiB");
        }
        return bytes.longValue();
    }

    /** A q timespan, a number with a unit, or ISO 8601. A month is 30 days and a year 365. */
    static Duration duration(String text) {
        Matcher span = TIMESPAN.matcher(text.strip());
        if (span.matches()) {
            return times(span.group(1), Duration.ofDays(1))
                    .plus(times(span.group(2), Duration.ofHours(1)))
                    .plus(times(span.group(3), Duration.ofMinutes(1)))
                    .plus(times(span.group(4), Duration.ofSeconds(1)));
        }
        Matcher counted = WITH_UNIT.matcher(text.strip());
        if (counted.matches()) {
            return times(counted.group(1), unit(counted.group(2)));
        }
        try {
            Duration iso = Duration.parse(text.strip());
            if (iso.isNegative() || iso.compareTo(LONGEST) > 0) {
                throw outOfRange();
            }
            return iso;
        } catch (DateTimeParseException e) {
            throw new Refusal("is not a length of time; write one such as 0D00:10:00, 90 minutes or 2 days");
        }
    }

    /** A length of time after which data may be deleted, where "3m" is more likely months than minutes. */
    static Duration lifetime(String text) {
        if (text.strip().matches(".*[\\d\\h]m")) {
            throw new Refusal("needs a clear unit; write minutes or months");
        }
        return duration(text);
    }

    /** A length of time that a timer waits for. */
    static Duration period(String text) {
        Duration period = duration(text);
        if (period.compareTo(Duration.ofMillis(1)) < 0 || period.compareTo(Duration.ofDays(365)) > 0) {
            throw new Refusal("is out of range; give from 1 millisecond to 1 year");
        }
        return period;
    }

    static LocalTime timeOfDay(String text) {
        if (!TIMESPAN.matcher(text.strip()).matches() || duration(text).toDays() > 0) {
            throw new Refusal("is not a time of day; write one from 00:00:00 to 23:59:59, in UTC");
        }
        return LocalTime.ofNanoOfDay(duration(text).toNanos());
    }

    private static Duration unit(String name) {
        if (name.isEmpty() || name.equals("M")) {
            throw new Refusal("needs a clear unit; write one such as minutes, days or months");
        }
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "ms", "millisecond", "milliseconds" -> Duration.ofMillis(1);
            case "s", "sec", "secs", "second", "seconds" -> Duration.ofSeconds(1);
            case "m", "min", "mins", "minute", "minutes" -> Duration.ofMinutes(1);
            case "h", "hr", "hrs", "hour", "hours" -> Duration.ofHours(1);
            case "d", "day", "days" -> Duration.ofDays(1);
            case "w", "week", "weeks" -> Duration.ofDays(7);
            case "month", "months" -> Duration.ofDays(30);
            case "y", "yr", "yrs", "year", "years" -> Duration.ofDays(365);
            default ->
                throw new Refusal("has an unknown unit; use seconds, minutes, hours, days, weeks, months or years");
        };
    }

    private static Duration times(@Nullable String count, Duration unit) {
        BigDecimal seconds =
                number(Objects.requireNonNullElse(count, "0")).multiply(BigDecimal.valueOf(unit.toMillis(), 3));
        if (seconds.compareTo(BigDecimal.valueOf(LONGEST.toSeconds())) > 0) {
            throw outOfRange();
        }
        BigDecimal nanos = seconds.remainder(BigDecimal.ONE).movePointRight(9).setScale(0, RoundingMode.HALF_UP);
        return Duration.ofSeconds(seconds.longValue(), nanos.longValue());
    }

    private static Refusal outOfRange() {
        return new Refusal("is out of range; give from 0 to 10000 years");
    }

    /** Exact, in days and less: "37 days", "1 hour 30 minutes". */
    static String durationText(Duration duration) {
        List<String> parts = new ArrayList<>(List.of(
                Spelling.counted(duration.toDays(), "day"),
                Spelling.counted(duration.toHoursPart(), "hour"),
                Spelling.counted(duration.toMinutesPart(), "minute"),
                Spelling.counted(duration.toSecondsPart(), "second"),
                Spelling.counted(duration.toMillisPart(), "millisecond")));
        parts.removeIf(part -> part.startsWith("0 "));
        return parts.isEmpty() ? "0 seconds" : String.join(" ", parts);
    }

    /** Exact, in the largest unit that divides it. */
    static String sizeText(long bytes) {
        for (int power = SIZE_PREFIXES.length(); power > 0; power--) {
            char prefix = Character.toUpperCase(SIZE_PREFIXES.charAt(power - 1));
            long decimal = BigDecimal.TEN.pow(3 * power).longValue();
            long binary = 1L << (10 * power);
            if (bytes % decimal == 0) {
                return bytes / decimal + " " + prefix + "B";
            }
            if (bytes % binary == 0) {
                return bytes / binary + " " + prefix + "iB";
            }
        }
        return Spelling.counted(bytes, "byte");
    }
}
