package dev.varve.formats.infer;

import dev.varve.formats.read.Sample;
import dev.varve.formats.text.CountUnit;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.Spelt;
import dev.varve.formats.text.Visible;
import dev.varve.type.ColumnType;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What has been seen of one column. */
final class ColumnCensus implements Sample.Values {
    private static final int LONGEST_SYMBOL = 100;
    private static final int MOST_SYMBOLS = 50_000;

    /** So few are symbols even if none repeats. */
    private static final int FEW_SYMBOLS = 100;

    private static final Pattern TIME_NAME =
            Pattern.compile("(?s)(?i:.*(time|(?<!up|vali|candi|man)date|epoch).*|t|ts|day|.*_(at|ts))|.*[a-z](At|Ts)");

    /** A column of such a name is not a time that something took. */
    private static final Pattern MAIN_TIME_NAME =
            Pattern.compile("(?i)(t|ts|time|timestamp|date|datetime|epoch)(\\W.*|_.*)?");

    private final String name;
    private final Notation notation;
    private final Guess scalars;
    private final Guess elements;
    private final Set<String> distinct = new HashSet<>();
    private @Nullable ColumnType declared;
    private long texts;
    private long nullWords;
    private long lists;
    private boolean nested;
    private boolean onlyText;
    private boolean needsString;

    ColumnCensus(String name, Notation notation) {
        this.name = name;
        this.notation = notation;
        this.scalars = new Guess(notation.counting(null));
        this.elements = new Guess(notation.with(Separators.POINT));
    }

    @Override
    public void addText(String value) {
        texts++;
        nullWords += Spelt.isNull(value) ? 1 : 0;
        needsString |= value.length() > LONGEST_SYMBOL || (value.isEmpty() && declared != null);
        if (!needsString && distinct.size() <= MOST_SYMBOLS) {
            distinct.add(value);
        }
        if (declared == null || (declared == ColumnType.LONG && scalars.values() == 0)) {
            scalars.add(value);
        }
    }

    @Override
    public void addList(List<String> values) {
        lists++;
        values.forEach(elements::add);
    }

    @Override
    public void addNested() {
        nested = true;
    }

    /** Files may differ. One whose column has only nulls often calls it text. */
    @Override
    public void declare(ColumnType type) {
        ColumnType before = Objects.requireNonNullElse(declared, type);
        if (before == ColumnType.STRING || type == ColumnType.STRING) {
            declared = before == ColumnType.STRING ? type : before;
        } else if (before != type && before.isInstant() && type.isInstant()) {
            declared = ColumnType.TIMESTAMP;
        } else {
            declared = before != type && (before.isFloating() || type.isFloating())
                    ? ColumnType.FLOAT
                    : Collections.max(List.of(before, type));
        }
    }

    @Override
    public void keepAsText() {
        onlyText = true;
    }

    void use(Notation other) {
        scalars.use(other.counting(null));
    }

    void addConstant(String value, long rows) {
        if (declared == null && !value.isEmpty()) {
            addText(value);
            texts += rows - 1;
        }
    }

    String name() {
        return name;
    }

    boolean isDeclared() {
        return declared != null;
    }

    boolean isNested() {
        return nested;
    }

    boolean hasTimeName() {
        return TIME_NAME.matcher(name).matches();
    }

    /** Whether it could partition these rows. A few gaps in a column that is named as a time are taken for bad rows. */
    boolean isFilled(long rows) {
        long present = declared == null ? texts - nullWords : texts;
        return present >= rows || (hasTimeName() && declared == null && 20 * present >= 19 * rows);
    }

    /** {@code isTime} says that the user has given this very column a unit or a pattern. */
    Guess.Verdict verdict(boolean isTime) {
        if (onlyText && declared != ColumnType.STRING) {
            return plain(ColumnType.STRING);
        }
        if (declared != null) {
            return declared == ColumnType.LONG
                    ? asTime(isTime).orElse(plain(declared))
                    : plain(declared == ColumnType.STRING ? (isTime ? ColumnType.TIMESTAMP : text()) : declared);
        }
        if (lists > 0) {
            ColumnType element = elements.verdict(type -> type != ColumnType.BYTES)
                    .map(Guess.Verdict::type)
                    .orElse(ColumnType.SYMBOL);
            return plain(scalars.values() > 0 ? ColumnType.STRING : element.plural());
        }
        Optional<Guess.Verdict> any = scalars.verdict(type -> true);
        boolean isNumber = any.filter(
                        found -> found.type().isInteger() || found.type().isFloating())
                .isPresent();
        return (isNumber || isTime ? asTime(isTime) : Optional.<Guess.Verdict>empty())
                .or(() -> any)
                .orElse(plain(text()));
    }

    /** Why the type that it has been given may not be the one that was meant. */
    Optional<String> doubt(ColumnType type) {
        if (declared == null && type.isText()) {
            return scalars.nearMiss()
                    .map(miss -> "is taken as text, because of values such as " + Visible.excerpt(miss.misfit())
                            + "; if it is a " + miss.type().qName()
                            + ", say so in the assembly, and load with --null or --rejects");
        }
        return Optional.empty();
    }

    /** A number is a time if the user says so of this column, or if both its size and its name do. */
    private Optional<Guess.Verdict> asTime(boolean isTime) {
        if (isTime && notation.unit() != null) {
            return Optional.of(plain(ColumnType.TIMESTAMP));
        }
        if (!isTime && !hasTimeName()) {
            return Optional.empty();
        }
        Optional<Guess.Verdict> spelt = scalars.verdict(ColumnType::isInstant);
        if (spelt.isPresent() || isTime) {
            return spelt;
        }
        Optional<CountUnit> likely = scalars.first().matches("\\d+(\\.\\d+)?")
                ? CountUnit.likelyFor(Double.parseDouble(scalars.first()))
                : Optional.empty();
        if (likely.isPresent() && likely.get() != notation.unit()) {
            return Optional.of(new Guess.Verdict(
                    ColumnType.TIMESTAMP,
                    "",
                    "--time-unit " + Visible.excerpt(name + "=" + likely.get().word())));
        }
        return likely.isPresent()
                        || (notation.unit() != null
                                && MAIN_TIME_NAME.matcher(name).matches())
                ? Optional.of(plain(ColumnType.TIMESTAMP))
                : Optional.empty();
    }

    private ColumnType text() {
        boolean repeats =
                distinct.size() <= FEW_SYMBOLS || (distinct.size() <= MOST_SYMBOLS && 2L * distinct.size() <= texts);
        return needsString || texts == 0 || !repeats ? ColumnType.STRING : ColumnType.SYMBOL;
    }

    private static Guess.Verdict plain(ColumnType type) {
        return new Guess.Verdict(type, "", "");
    }
}
