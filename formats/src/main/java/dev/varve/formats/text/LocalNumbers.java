package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.util.Optional;

/** Reads numbers with decimal commas, separators of thousands and typeset minus signs, by making them plain. */
final class LocalNumbers implements WordParser {
    private final ColumnType type;
    private final Separators separators;
    private final WordParser plain;
    private final Bytes scratch = new Bytes();

    /** Until a column has shown otherwise, its numbers are taken to be plain, which costs nothing if they are. */
    private boolean expectsPlain;

    LocalNumbers(ColumnType type, Separators separators) {
        this.type = type;
        this.separators = separators;
        this.plain = type.isFloating() ? new FloatParser(type) : new IntegerParser(type);
        this.expectsPlain = separators.hasDecimalPoint();
    }

    @Override
    public long parse(byte[] text, int from, int to) {
        if (expectsPlain) {
            try {
                return plain.parse(text, from, to);
            } catch (BadText e) {
                expectsPlain = false;
            }
        }
        try {
            makePlain(text, from, to);
            return plain.parse(scratch.array(), 0, scratch.size());
        } catch (BadText e) {
            throw e.about(text, from, to);
        }
    }

    private void makePlain(byte[] text, int from, int to) {
        scratch.clear();
        if (copyUngrouped(text, from, to)) {
            return;
        }
        String written = new String(text, from, to - from, UTF_8).replace('\u2212', '-');
        if (separators.leavesInDoubt(written)) {
            throw BadText.ambiguous(
                    type,
                    text,
                    from,
                    to,
                    "it could have a fraction or count thousands",
                    "--decimal point or --decimal comma");
        }
        Optional<String> rewritten = separators.plain(written);
        if (rewritten.isEmpty() && Separators.shownBy(written) != Separators.UNKNOWN) {
            throw new BadText(
                    type,
                    text,
                    from,
                    to,
                    "the file is being read with decimal " + (separators.hasDecimalComma() ? "commas" : "points")
                            + ", which --decimal changes");
        }
        scratch.clear();
        scratch.add(rewritten.filter(digits -> !digits.isEmpty()).orElse(written));
    }

    /** The usual case: digits, and at most the decimal mark. */
    private boolean copyUngrouped(byte[] text, int from, int to) {
        int mark = separators.hasDecimalComma() ? ',' : separators.hasDecimalPoint() ? '.' : '0';
        for (int at = from; at < to; at++) {
            if (text[at] == '-' || (text[at] >= '0' && text[at] <= '9')) {
                scratch.add(text[at]);
            } else if (text[at] == mark) {
                scratch.add('.');
            } else {
                return false;
            }
        }
        return true;
    }
}
