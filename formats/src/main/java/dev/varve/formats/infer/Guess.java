package dev.varve.formats.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.text.BadText;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.Spelt;
import dev.varve.type.ColumnType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the narrowest type that some pieces of text are all values of, or all but a few. */
final class Guess {
    /** In order of preference. */
    private static final List<ColumnType> TYPES = List.of(
            ColumnType.LONG,
            ColumnType.FLOAT,
            ColumnType.BOOLEAN,
            ColumnType.DATE,
            ColumnType.TIMESTAMP,
            ColumnType.TIME,
            ColumnType.TIMESPAN,
            ColumnType.GUID,
            ColumnType.BYTES);

    private static final int MOST_MISFITS = 50;
    private static final int VALUES_PER_MISFIT = 20;

    /** A code with leading zeros, or one too long for a long, would not come back as it was. */
    private static final Pattern CODE = Pattern.compile("0\\d+|\\+\\d{7,}|-?\\d{20,}|\\d\\d+E\\d+");

    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,30}");

    /** As R writes round numbers. */
    private static final Pattern ROUND = Pattern.compile("-?\\de\\+[01]\\d");

    /** Past this, a float no longer holds every whole number. */
    private static final BigDecimal EXACT = BigDecimal.valueOf(1L << 53);

    private static final int EXACT_DIGITS = 15;

    private final Notation notation;
    private final List<Candidate> candidates = new ArrayList<>();
    private Separators separators;
    private long values;
    private String first = "";
    private boolean hasCode;
    private boolean hasLongWhole;

    private static final class Candidate {
        final ColumnType type;
        ColumnBuilder parser;
        int misfits;
        String firstMisfit = "";
        String remedy = "";

        Candidate(ColumnType type, Notation notation) {
            this.type = type;
            this.parser = ColumnBuilder.of(type, notation);
        }
    }

    /**
     * @param misfit a value that is not of the type, or empty
     * @param remedy the flags without which some values are ambiguous, or empty
     */
    record Verdict(ColumnType type, String misfit, String remedy) {}

    Guess(Notation notation) {
        this.notation = notation;
        this.separators = notation.separators();
        TYPES.forEach(type -> candidates.add(new Candidate(type, notation)));
    }

    /** Each file may spell its numbers and dates in its own way. */
    void use(Notation other) {
        separators = other.separators();
        candidates.forEach(candidate -> candidate.parser = ColumnBuilder.of(candidate.type, other));
    }

    /** The first value that is not null. */
    String first() {
        return first;
    }

    long values() {
        return values;
    }

    void add(String value) {
        if (Spelt.isNull(value) || notation.nulls().contains(value)) {
            return;
        }
        first = values++ == 0 ? value : first;
        hasCode |= (value.charAt(0) == '0' || value.charAt(0) == '+' || value.length() > 19 || value.indexOf('E') > 0)
                && CODE.matcher(value).matches();
        hasLongWhole |= value.length() > EXACT_DIGITS
                && WHOLE.matcher(value).matches()
                && new BigDecimal(value).abs().compareTo(EXACT) > 0;
        byte[] text = value.getBytes(UTF_8);
        for (Candidate candidate : candidates) {
            if (!fits(candidate, value, text) && candidate.misfits++ == 0) {
                candidate.firstMisfit = value;
            }
        }
        candidates.removeIf(candidate -> candidate.misfits > MOST_MISFITS);
    }

    /** A value that keeps the column from a type which most of the others have. */
    Optional<Verdict> nearMiss() {
        return candidates.stream()
                .filter(candidate -> candidate.misfits > 0 && 2L * candidate.misfits < values)
                .min(Comparator.comparingInt(candidate -> candidate.misfits))
                .map(best -> new Verdict(best.type, best.firstMisfit, ""));
    }

    /** Empty for text. */
    Optional<Verdict> verdict(Predicate<ColumnType> allowed) {
        return candidates.stream()
                .filter(candidate -> values > 0 && allowed.test(candidate.type))
                .filter(candidate -> (long) candidate.misfits * VALUES_PER_MISFIT <= values)
                .filter(candidate -> !hasCode || !(candidate.type.isInteger() || candidate.type.isFloating()))
                .filter(candidate -> !hasLongWhole || !candidate.type.isFloating())
                .min(Comparator.comparingInt(candidate -> candidate.misfits))
                .map(best -> new Verdict(best.type, best.firstMisfit, best.remedy));
    }

    private boolean fits(Candidate candidate, String value, byte[] text) {
        if (!looksLike(candidate.type, value)) {
            return false;
        }
        try {
            candidate.parser.truncate(0);
            candidate.parser.add(text, 0, text.length);
            return true;
        } catch (BadText e) {
            // A time of day is a type of its own, and a number is a time only by its column's name.
            boolean possible = !e.remedy().isEmpty()
                    && !e.remedy().equals("--date")
                    && !e.remedy().startsWith("--time-unit");
            if (possible) {
                candidate.remedy = e.remedy();
            }
            return possible;
        }
    }

    /** The parsers also take what only stands for a value of their type, such as 1.0 for a long or for true. */
    private boolean looksLike(ColumnType type, String value) {
        return switch (type) {
            case LONG ->
                !separators.couldHaveFraction(value) || ROUND.matcher(value).matches();
            case TIME, TIMESPAN -> value.indexOf(':') > 0;
            case BOOLEAN -> value.length() > 1 && Character.isLetter(value.charAt(value.length() - 1));
            case DATE -> value.indexOf(':') < 0 && value.indexOf('T') < 0;
            default -> true;
        };
    }
}
