package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.type.ColumnType;
import java.util.stream.Stream;

/** Tells what a lone piece of text could be. This is for samples, and too slow for whole files. */
public final class Spelt {
    private Spelt() {}

    public static boolean isNull(String value) {
        byte[] text = value.getBytes(UTF_8);
        return Keywords.isNull(text, 0, text.length);
    }

    /**
     * Whether text that is not null is a value of a type, or would be with some flag. Guids, bytes and lists all pass.
     */
    public static boolean couldBe(ColumnType type, Notation notation, String value) {
        if (!type.isWord()) {
            return true;
        }
        byte[] text = value.getBytes(UTF_8);
        try {
            WordParser.of(type, notation).parse(text, 0, text.length);
            return true;
        } catch (BadText e) {
            return !e.remedy().isEmpty();
        }
    }

    public static boolean isNumberOrTime(String value, Notation notation) {
        return !isNull(value)
                && value.chars().anyMatch(Character::isDigit)
                && Stream.of(ColumnType.FLOAT, ColumnType.TIMESTAMP, ColumnType.TIMESPAN)
                        .anyMatch(type -> couldBe(type, notation, value));
    }
}
