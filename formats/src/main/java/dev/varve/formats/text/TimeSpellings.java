package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites the ways in which people and spreadsheets spell an instant as ISO 8601. */
final class TimeSpellings {
    private static final String CLOCK = "(?:(?:,? +|[T:_-])(?<clock>\\d.*))?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
    private static final Pattern YEAR_LAST =
            pattern("(?<a>\\d{1,2})([-./])(?<b>\\d{1,2})\\2(?<y>\\d{4}|\\d\\d)" + CLOCK);
    private static final List<Pattern> YEAR_FIRST = List.of(
            pattern("(?<y>\\d{4})([-./])(?<m>\\d{1,2})\\2(?<d>\\d{1,2})" + CLOCK),
            pattern("(?<y>\\d{4})(?<m>\\d\\d)(?<d>\\d\\d)" + CLOCK));
    private static final Pattern ALL_DIGITS =
            pattern("(?<y>(?:19|20)\\d\\d)(?<m>\\d\\d)(?<d>\\d\\d)(?<clock>\\d{4}|\\d{6}(?:\\.\\d+)?)?");
    private static final List<Pattern> NAMED_MONTH = List.of(
            pattern(WEEKDAY + "(?<d>\\d{1,2})\\.?[- /]?(?<m>[a-z]{3,9})\\.?,?[- /]?(?<y>\\d{4})" + CLOCK),
            pattern(WEEKDAY + "(?<m>[a-z]{3,9})\\.?[- /]+(?<d>\\d{1,2}),?[- /]+(?<y>\\d{4})" + CLOCK),
            pattern("(?<y>\\d{4})[- /](?<m>[a-z]{3,9})[- /](?<d>\\d{1,2})" + CLOCK));
    private static final Pattern SHORT_YEAR = pattern("(?<d>\\d{1,2})[- ](?<m>[a-z]{3,9})[- ](?<y>\\d\\d)" + CLOCK);
    private static final Pattern TIME_OF_DAY = pattern("\\d{1,2}:\\d\\d.*");
    private static final Pattern TWELVE_HOURS = pattern("(\\d{1,2})([:.,\\d]*)[ \u202f]?([ap])\\.?m\\.?(.*)");
    private static final Pattern COMPACT_CLOCK = pattern("(\\d\\d)(\\d\\d)(?:(\\d\\d)(?:[.,]?(\\d+))?)?(\\D.*)?");

    private final ColumnType type;
    private final Notation notation;

    TimeSpellings(ColumnType type, Notation notation) {
        this.type = type;
        this.notation = notation;
    }

    /** A date with no separators, and perhaps a time, as in 20260105. The digits may yet make no date. */
    static Optional<String> ofDigits(String value) {
        Matcher digits = ALL_DIGITS.matcher(value);
        return digits.matches()
                ? Optional.of(iso(digits, digits.group("y"), digits.group("m"), digits.group("d")))
                : Optional.empty();
    }

    /** The value itself if it is in no spelling that is known here. */
    String toIso(String value) {
        if (type.isDuration()) {
            return twentyFourHours(value);
        }
        Matcher yearLast = YEAR_LAST.matcher(value);
        if (yearLast.matches()) {
            boolean dayFirst = order(yearLast, value) == DateOrder.DMY;
            return iso(
                    yearLast,
                    year(yearLast, value),
                    yearLast.group(dayFirst ? "b" : "a"),
                    yearLast.group(dayFirst ? "a" : "b"));
        }
        for (Pattern spelling : YEAR_FIRST) {
            Matcher date = spelling.matcher(value);
            if (date.matches()) {
                return iso(date, date.group("y"), date.group("m"), date.group("d"));
            }
        }
        if (TIME_OF_DAY.matcher(value).matches()) {
            LocalDateTime origin = notation.origin();
            if (origin == null) {
                throw ambiguous(value, "it is only a time of day", "--date");
            }
            return origin.toLocalDate() + "T" + twentyFourHours(value);
        }
        return Stream.concat(NAMED_MONTH.stream(), Stream.of(SHORT_YEAR))
                .map(spelling -> spelling.matcher(value))
                .filter(Matcher::matches)
                .flatMap(date ->
                        month(date.group("m"))
                                .map(month -> iso(date, year(date, value), month, date.group("d")))
                                .stream())
                .findFirst()
                .orElse(value);
    }

    private DateOrder order(Matcher date, String value) {
        int first = Integer.parseInt(date.group("a"));
        int second = Integer.parseInt(date.group("b"));
        return Optional.ofNullable(notation.order())
                .or(() -> first == second ? Optional.of(DateOrder.DMY) : DateOrder.of(first, second))
                .orElseThrow(() -> ambiguous(
                        value, "the day or the month could come first", "--date-order dmy or --date-order mdy"));
    }

    private String year(Matcher date, String value) {
        String year = date.group("y");
        if (year.length() == 4) {
            return year;
        }
        if (notation.order() == null) {
            throw ambiguous(
                    value,
                    "its year could be its first part or its last",
                    "--date-order dmy, --date-order mdy or --time-format");
        }
        int base = TimePattern.FIRST_TWO_DIGIT_YEAR;
        return Integer.toString(base + Math.floorMod(Integer.parseInt(year) - base, 100));
    }

    private static Optional<String> month(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(upper))
                .map(month -> Integer.toString(month.getValue()))
                .findFirst();
    }

    private static String iso(Matcher parts, String year, String month, String day) {
        String clock = parts.group("clock");
        return year + "-" + month + "-" + day + (clock == null ? "" : "T" + twentyFourHours(withColons(clock)));
    }

    private static String withColons(String clock) {
        Matcher parts = COMPACT_CLOCK.matcher(clock);
        if (!parts.matches()) {
            return clock;
        }
        return parts.group(1) + ":" + parts.group(2) + after(":", parts.group(3)) + after(".", parts.group(4))
                + after("", parts.group(5));
    }

    private static String twentyFourHours(String clock) {
        Matcher parts = TWELVE_HOURS.matcher(clock);
        int hour = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
        if (hour < 1 || hour > 12) {
            return clock;
        }
        int afternoon = parts.group(3).equalsIgnoreCase("p") ? 12 : 0;
        return (hour % 12 + afternoon) + (parts.group(2).isEmpty() ? ":00" : parts.group(2)) + parts.group(4);
    }

    private static String after(String separator, @Nullable String part) {
        return part == null ? "" : separator + part;
    }

    private BadText ambiguous(String value, String cause, String flags) {
        byte[] text = value.getBytes(UTF_8);
        return BadText.ambiguous(type, text, 0, text.length, cause, flags);
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
}
