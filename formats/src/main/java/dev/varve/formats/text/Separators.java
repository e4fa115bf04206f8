package dev.varve.formats.text;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What points and commas mean in a file's numbers. Most numbers say so themselves. One such as {@code 1,234} does not,
 * and is read only where the file or the user has settled it.
 */
public enum Separators {
    /** Each number must speak for itself. */
    UNKNOWN(0),
    POINT('.'),
    COMMA(','),
    /** And commas separate thousands. */
    POINT_AND_THOUSANDS('.'),
    /** And points separate thousands. */
    COMMA_AND_THOUSANDS(',');

    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern WITH_POINT = number('.', ',');
    private static final Pattern WITH_COMMA = number(',', '.');
    private static final Pattern NOT_PLAIN = Pattern.compile("[^-+\\d.,eE]");
    private static final int LONGEST_NUMBER = 100;

    private final char mark;

    Separators(int mark) {
        this.mark = (char) mark;
    }

    /** What a value shows of its file, which is nothing if it is no number or could be read both ways. */
    public static Separators shownBy(String value) {
        boolean point = matches(WITH_POINT, value);
        if (point == matches(WITH_COMMA, value)) {
            return UNKNOWN;
        }
        if (point) {
            return value.indexOf(',') < 0 ? POINT : POINT_AND_THOUSANDS;
        }
        return value.indexOf('.') < 0 ? COMMA : COMMA_AND_THOUSANDS;
    }

    /** What most of a file's numbers have shown, given the count of each. */
    public static Separators prevailing(Map<Separators, Integer> counts) {
        int points = counts.getOrDefault(POINT, 0) + counts.getOrDefault(POINT_AND_THOUSANDS, 0);
        int commas = counts.getOrDefault(COMMA, 0) + counts.getOrDefault(COMMA_AND_THOUSANDS, 0);
        if (points == commas) {
            return UNKNOWN;
        }
        if (points > commas) {
            return counts.containsKey(POINT_AND_THOUSANDS) ? POINT_AND_THOUSANDS : POINT;
        }
        return counts.containsKey(COMMA_AND_THOUSANDS) ? COMMA_AND_THOUSANDS : COMMA;
    }

    public boolean hasDecimalComma() {
        return mark == ',';
    }

    /** Whether a number has an exponent, or a point or comma that is not known to separate thousands. */
    public boolean couldHaveFraction(String number) {
        return number.chars()
                .anyMatch(c -> c == 'e'
                        || c == 'E'
                        || (c == '.' && this != COMMA_AND_THOUSANDS)
                        || (c == ',' && this != POINT_AND_THOUSANDS));
    }

    boolean hasDecimalPoint() {
        return mark == '.';
    }

    boolean leavesInDoubt(String value) {
        return (this == UNKNOWN || this == POINT || this == COMMA)
                && value.indexOf(mark) < 0
                && EITHER.matcher(value).matches();
    }

    /** The number with a decimal point and nothing between its thousands, unless it breaks these rules. */
    Optional<String> plain(String value) {
        boolean comma = this == UNKNOWN ? shownBy(value).hasDecimalComma() : hasDecimalComma();
        if (!matches(comma ? WITH_COMMA : WITH_POINT, value)) {
            return Optional.empty();
        }
        String digits = NOT_PLAIN.matcher(value).replaceAll("");
        return Optional.of(comma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", ""));
    }

    private static boolean matches(Pattern number, String value) {
        return value.length() <= LONGEST_NUMBER && number.matcher(value).matches();
    }

    private static Pattern number(char mark, char thousands) {
        String grouped = "[1-9]\\d{0,2}([" + thousands + " '\u2019\u00a0\u202f])\\d{3}(?:\\1\\d{3})*";
        return Pattern.compile("[-+]?(?:" + grouped + "|\\d*)(?:[" + mark + "]\\d*)?(?:[eE][-+]?\\d+)?");
    }
}
