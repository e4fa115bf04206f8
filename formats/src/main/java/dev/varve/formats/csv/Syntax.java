package dev.varve.formats.csv;

import dev.varve.formats.text.Bytes;

/**
 * The bytes that give CSV its shape, and searches for them that take eight bytes at a step.
 *
 * <pre>
 * file   = {row ("\r\n" | "\n" | "\r")} [row]
 * row    = field {delimiter field}
 * field  = padding (quoted | bare) padding
 * quoted = '"' {any byte but '"' | '""'} '"'
 * bare   = no delimiter or line break, and no quote at its start
 * </pre>
 */
final class Syntax {

    static final byte QUOTE = '"';

    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private Syntax() {}

    static boolean isPadding(byte character, byte delimiter) {
        return (character == ' ' || character == '\t' || character == 0) && character != delimiter;
    }

    /** Whether an odd number of backslashes comes before a byte that is within quotes. */
    static boolean isEscaped(byte[] text, int at) {
        int first = at;
        while (text[first - 1] == '\\') {
            first--;
        }
        return (at - first) % 2 == 1;
    }

    /** Where {@code wanted} next is, or {@code to}. */
    static int find(byte[] text, int from, int to, byte wanted) {
        // Most fields end within a word, which is too soon for a loop to repay its start.
        long hits = from <= text.length - Long.BYTES ? matches(Bytes.word(text, from), wanted) : 0;
        return hits != 0 ? Math.min(to, from + firstHit(hits)) : findFurther(text, from, to, wanted);
    }

    private static int findFurther(byte[] text, int from, int to, byte wanted) {
        int at = from;
        for (; at < to && at <= text.length - Long.BYTES; at += Long.BYTES) {
            long hits = matches(Bytes.word(text, at), wanted);
            if (hits != 0) {
                return Math.min(to, at + firstHit(hits));
            }
        }
        while (at < to && text[at] != wanted) {
            at++;
        }
        return Math.min(at, to);
    }

    /** Where a quote or a line break next is. If there is none before {@code to}, the greater of the two bounds. */
    static int findQuoteOrBreak(byte[] text, int from, int to) {
        int at = from;
        for (; at <= to - Long.BYTES; at += Long.BYTES) {
            long word = Bytes.word(text, at);
            long hits = matches(word, QUOTE) | matches(word, '\n') | matches(word, '\r');
            if (hits != 0) {
                return at + firstHit(hits);
            }
        }
        while (at < to && text[at] != QUOTE && text[at] != '\n' && text[at] != '\r') {
            at++;
        }
        return at;
    }

    /** Sets the high bit of the first byte that matches. Later bytes may be marked wrongly, by the borrow. */
    private static long matches(long word, int wanted) {
        long difference = word ^ (LOW_BITS * wanted);
        return (difference - LOW_BITS) & ~difference & HIGH_BITS;
    }

    private static int firstHit(long hits) {
        return Long.numberOfTrailingZeros(hits) >>> 3;
    }
}
