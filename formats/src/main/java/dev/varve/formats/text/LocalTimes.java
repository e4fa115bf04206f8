package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.time.DateTimeException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time in whichever form it has: ISO's or q's, a user's pattern, a count of units, or a common spelling. */
final class LocalTimes implements WordParser {
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+([.,]\\d+)?([eE][-+]?\\d+)?");

    /** A count of this size is in range only as nanoseconds, and has outgrown those that q counts from 2000. */
    private static final Pattern NANOSECONDS = Pattern.compile("[1-9]\\d{18}");

    private static final int LONGEST_TIME = 100;

    private final ColumnType type;
    private final Notation notation;
    private final WordParser iso;
    private final WordParser counted;
    private final TimeSpellings spellings;
    private final @Nullable TimePattern pattern;

    /** Whichever of the two quick parsers read the last value is tried first on the next. */
    private @Nullable WordParser expected;

    LocalTimes(ColumnType type, Notation notation) {
        this.type = type;
        this.notation = notation;
        this.iso = new TimeParser(type, notation.zone());
        this.counted = new CountedTimes(type, Objects.requireNonNullElse(notation.unit(), CountUnit.NS), notation);
        this.spellings = new TimeSpellings(type, notation);
        this.pattern = type.isInstant() ? notation.pattern() : null;
        this.expected = pattern == null ? iso : null;
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        if (expected != null) {
            try {
                return expected.parse(text, from, to);
            } catch (BadText e) {
                expected = null;
            }
        }
        if (to - from > LONGEST_TIME) {
            return iso.parse(text, from, to);
        }
        try {
            String value = new String(text, from, to - from, UTF_8);
            return pattern == null ? unpatterned(value) : patterned(pattern, value);
        } catch (BadText e) {
            throw e.about(text, from, to);
        }
    }

    /** One pattern may be given for a file whose other columns need none. */
    private long patterned(TimePattern wanted, String value) {
        try {
            return parse(iso, wanted.toIso(value, notation.origin()));
        } catch (DateTimeException mismatch) {
            try {
                return parse(notation.unit() != null && NUMBER.matcher(value).matches() ? counted : iso, value);
            } catch (BadText e) {
                throw new BadText(type, new byte[0], 0, 0, String.valueOf(mismatch.getMessage()));
            }
        }
    }

    private long unpatterned(String value) {
        if (NUMBER.matcher(value).matches()) {
            return number(value);
        }
        String rewritten = spellings.toIso(value);
        if (rewritten.equals(value) || rewritten.equals(value.replace(' ', 'T'))) {
            expected = iso;
        }
        return parse(iso, rewritten);
    }

    private long number(String value) {
        // A unit that is given for all columns is too fine for a date such as 20260105.
        boolean spelt = type == ColumnType.DATE
                && notation.origin() == null
                && value.length() == 8
                && TimeSpellings.ofDigits(value).isPresent();
        if (notation.unit() != null && !spelt) {
            expected = counted;
            return parse(counted, value);
        }
        if (type.isInstant() && NANOSECONDS.matcher(value).matches()) {
            return parse(counted, value);
        }
        Optional<String> date = type.isInstant() ? TimeSpellings.ofDigits(value) : Optional.empty();
        if (date.isPresent()) {
            return parse(iso, date.get());
        }
        String unit = CountUnit.likelyFor(Double.parseDouble(value.replace(',', '.')))
                .filter(likely -> type.isInstant())
                .map(likely -> ", probably " + likely.word())
                .orElse("");
        throw BadText.ambiguous(type, new byte[0], 0, 0, "a bare number could count in any unit", "--time-unit" + unit);
    }

    private static long parse(WordParser parser, String value) {
        byte[] text = value.getBytes(UTF_8);
        return parser.parse(text, 0, text.length);
    }
}
