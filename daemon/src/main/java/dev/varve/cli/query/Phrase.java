package dev.varve.cli.query;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The value of a flag, read from left to right as signs and words. A word ends at a space or a sign, unless it is in
 * single or double quotes, inside which that quote is doubled.
 */
final class Phrase {
    private static final String SIGNS = ",()=<>!";

    private final String flag;
    private final String text;
    private int position;

    Phrase(String flag, String text) {
        this.flag = flag;
        this.text = text;
        advanceTo(0);
    }

    /** Takes this sign, or this keyword in any case, if it comes next. A word in quotes is never a keyword. */
    boolean take(String token) {
        int end = position + token.length();
        boolean found = text.regionMatches(true, position, token, 0, token.length())
                && (!Character.isLetter(token.charAt(0)) || endsWord(end));
        if (found) {
            advanceTo(end);
        }
        return found;
    }

    void expect(String token) {
        if (!take(token)) {
            throw expected("'" + token + "'");
        }
    }

    /** Takes a word, without its quotes. {@code what} says what it stands for, should there be none. */
    String word(String what) {
        if (text.startsWith("'", position) || text.startsWith("\"", position)) {
            return quoted(text.substring(position, position + 1));
        }
        int end = position;
        while (!endsWord(end)) {
            end++;
        }
        if (end == position) {
            throw expected(what);
        }
        String word = text.substring(position, end);
        advanceTo(end);
        return word;
    }

    /** Takes one item or more, with commas between them. */
    <T extends @Nullable Object> List<T> list(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (take(","));
        return items;
    }

    /** {@code orElse} says what else could have come here. */
    void expectEnd(String orElse) {
        if (position < text.length()) {
            throw expected(orElse, "; a name or value with a space or a sign in it needs quotes");
        }
    }

    Fault expected(String what) {
        return expected(what, "");
    }

    private Fault expected(String what, String advice) {
        String place = position == text.length()
                ? "at the end of " + Visible.excerpt(text)
                : "before " + Visible.excerpt(text.substring(position));
        return Fault.request(flag + ": expected " + what + " " + place + advice);
    }

    private String quoted(String quote) {
        int end = text.indexOf(quote, position + 1);
        while (end >= 0 && text.startsWith(quote, end + 1)) {
            end = text.indexOf(quote, end + 2);
        }
        if (end < 0) {
            position = text.length();
            throw expected("a closing " + quote);
        }
        String word = text.substring(position + 1, end).replace(quote + quote, quote);
        advanceTo(end + 1);
        return word;
    }

    private boolean endsWord(int at) {
        return at == text.length() || Character.isWhitespace(text.charAt(at)) || SIGNS.indexOf(text.charAt(at)) >= 0;
    }

    private void advanceTo(int next) {
        position = next;
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }
}
