package dev.varve.formats.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's pattern for instants, in the letters of Java's {@link DateTimeFormatter} or of C's {@code strftime}. */
public final class TimePattern {
    /** POSIX reads 69 as 1969 and 68 as 2068. */
    static final int FIRST_TWO_DIGIT_YEAR = 1969;

    private static final Map<Character, String> LETTERS = Map.of(
            'b',
            "MMM",
            'B',
            "MMMM",
            'a',
            "EEE",
            'A',
            "EEEE",
            'p',
            "a",
            'j',
            "DDD",
            'Z',
            "z",
            'T',
            "HH:mm:ss",
            'F',
            "uuuu-MM-dd",
            '%',
            "'%'");
    private static final Map<Character, ChronoField> TWO_DIGITS = Map.of(
            'm', ChronoField.MONTH_OF_YEAR,
            'd', ChronoField.DAY_OF_MONTH,
            'H', ChronoField.HOUR_OF_DAY,
            'I', ChronoField.CLOCK_HOUR_OF_AMPM,
            'M', ChronoField.MINUTE_OF_HOUR,
            'S', ChronoField.SECOND_OF_MINUTE);

    private final String written;
    private final DateTimeFormatter formatter;

    /** Throws {@link IllegalArgumentException} if it is no pattern. */
    public TimePattern(String written) {
        this.written = written;
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        if (written.indexOf('%') >= 0) {
            appendStrftime(written, builder);
        } else {
            builder.appendPattern(written).parseDefaulting(ChronoField.ERA, 1);
        }
        formatter = builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
    }

    /** The value in ISO 8601. Throws {@link DateTimeException} if it does not follow the pattern. */
    String toIso(String value, @Nullable LocalDateTime origin) {
        TemporalAccessor parsed;
        try {
            parsed = formatter.parse(value);
        } catch (DateTimeParseException e) {
            throw new DateTimeException("it is no time of the pattern " + Visible.excerpt(written), e);
        }
        LocalTime time = parsed.query(TemporalQueries.localTime());
        if (time == null && Stream.of(ChronoField.values()).anyMatch(f -> f.isTimeBased() && parsed.isSupported(f))) {
            throw new DateTimeException(
                    "the pattern gives only part of a time of day; HH is the hour of the day, mm the minute and MM the month");
        }
        LocalDateTime wall = dateOf(parsed, origin).atTime(time == null ? LocalTime.MIDNIGHT : time);
        ZoneOffset offset = parsed.query(TemporalQueries.offset());
        ZoneId zone = offset != null ? offset : parsed.query(TemporalQueries.zoneId());
        if (zone == null) {
            return time == null ? wall.toLocalDate().toString() : wall.toString();
        }
        long second = new WallClock(zone).instant(wall.toEpochSecond(ZoneOffset.UTC));
        return Instant.ofEpochSecond(second, wall.get(ChronoField.NANO_OF_SECOND))
                .toString();
    }

    private static LocalDate dateOf(TemporalAccessor parsed, @Nullable LocalDateTime origin) {
        LocalDate date = parsed.query(TemporalQueries.localDate());
        if (date != null) {
            return date;
        }
        if (origin == null
                || Stream.of(ChronoField.values())
                        .anyMatch(field ->
                                field.isDateBased() && field != ChronoField.ERA && parsed.isSupported(field))) {
            throw new DateTimeException(
                    "the pattern gives no whole date; yyyy is the year, MM the month and dd the day, or --date gives all three");
        }
        return origin.toLocalDate();
    }

    private static void appendStrftime(String pattern, DateTimeFormatterBuilder builder) {
        for (int at = 0; at < pattern.length(); at++) {
            if (pattern.charAt(at) != '%') {
                builder.appendLiteral(pattern.charAt(at));
                continue;
            }
            char code = ++at < pattern.length() ? pattern.charAt(at) : ' ';
            ChronoField field = TWO_DIGITS.get(code);
            // A field may drop its leading zero only where it touches no other.
            boolean touches = pattern.startsWith("%", at + 1) || pattern.startsWith("%", at - 3);
            if (field != null) {
                builder.appendValue(field, touches ? 2 : 1, 2, SignStyle.NOT_NEGATIVE);
            } else if (LETTERS.containsKey(code)) {
                builder.appendPattern(LETTERS.get(code));
            } else {
                switch (code) {
                    case 'Y' -> builder.appendValue(ChronoField.YEAR, 4);
                    case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_TWO_DIGIT_YEAR);
                    case 'f' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
                    case 'z' -> builder.appendPattern("[XXX][XX][X]");
                    default -> throw new IllegalArgumentException("there is no %" + code);
                }
            }
        }
    }
}
