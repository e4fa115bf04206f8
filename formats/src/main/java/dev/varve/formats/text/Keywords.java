package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.type.ColumnType;
import java.util.Arrays;

/** The words that stand for null, true, false and infinity. Case does not matter. */
public final class Keywords {
    private static final Keywords NULL = new Keywords("null na n/a nan -nan nat none nil \\n #n/a <na> ? missing");
    private static final Keywords Q_NULL = new Keywords("0n 0ng 0nh 0ni 0nj 0ne 0nf 0np 0nm 0nd 0nz 0nn 0nu 0nv 0nt");
    private static final Keywords TRUE = new Keywords("true 1 1b t yes y 1.0");
    private static final Keywords FALSE = new Keywords("false 0 0b f no n 0.0");
    static final Keywords INFINITY = new Keywords("infinity inf 0w");

    private final byte[][] words;
    private final int longest;

    private Keywords(String lowerCaseWords) {
        words = Arrays.stream(lowerCaseWords.split(" ", -1))
                .map(word -> word.getBytes(US_ASCII))
                .toArray(byte[][]::new);
        longest = Arrays.stream(words).mapToInt(word -> word.length).max().orElseThrow();
    }

    /** Whether this means null in a column that does not hold text. */
    public static boolean isNull(byte[] text, int from, int to) {
        // Every spelling ends above the digits in ASCII, so one comparison lets numbers and times through.
        return from == to || (text[to - 1] > '9' && (text[from] == '0' ? Q_NULL : NULL).matches(text, from, to));
    }

    static long parseBoolean(byte[] text, int from, int to) {
        if (TRUE.matches(text, from, to)) {
            return 1;
        }
        if (FALSE.matches(text, from, to)) {
            return 0;
        }
        throw new BadText(ColumnType.BOOLEAN, text, from, to, "it is not true, false, yes, no, 1 or 0");
    }

    boolean matches(byte[] text, int from, int to) {
        if (to - from > longest) {
            return false;
        }
        for (byte[] word : words) {
            if (word.length == to - from && startsWith(text, from, word)) {
                return true;
            }
        }
        return false;
    }

    private static boolean startsWith(byte[] text, int from, byte[] word) {
        for (int i = 0; i < word.length; i++) {
            int letter = text[from + i];
            if ((letter >= 'A' && letter <= 'Z' ? letter | 0x20 : letter) != word[i]) {
                return false;
            }
        }
        return true;
    }
}
