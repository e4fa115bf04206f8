package dev.varve.scan;

import dev.varve.fault.Fault;
import dev.varve.vector.Utf8;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * q's {@code like}, on code points: {@code *} is any text, {@code ?} any one character, and {@code [a-z]} or {@code
 * [^a-z]} one of or outside a set. It backtracks only to the last star, so time is at most pattern times text.
 */
public final class Glob implements BytesTest {
    public static final int LONGEST_PATTERN = 1024;

    /** Told from the step of a question mark by its identity. */
    private static final IntPredicate STAR = Character::isValidCodePoint;

    private final List<IntPredicate> steps = new ArrayList<>();

    public Glob(String pattern) {
        int[] characters = pattern.codePoints().toArray();
        if (characters.length > LONGEST_PATTERN) {
            throw Fault.request("a like pattern may have " + LONGEST_PATTERN + " characters at most");
        }
        for (int i = 0; i < characters.length; i++) {
            int literal = characters[i];
            switch (literal) {
                case '*' -> steps.add(STAR);
                case '?' -> steps.add(Character::isValidCodePoint);
                case '[' -> i = addSet(pattern, characters, i + 1);
                default -> steps.add(character -> character == literal);
            }
        }
    }

    @Override
    public boolean test(ByteBuffer bytes, int from, int length) {
        int end = from + length;
        int step = 0;
        int afterStar = -1;
        int starEnd = from;
        for (int at = from; at < end; ) {
            if (step < steps.size() && steps.get(step) == STAR) {
                afterStar = ++step;
                starEnd = at;
            } else if (step < steps.size() && steps.get(step).test(Utf8.codePointAt(bytes, at))) {
                step++;
                at += Utf8.lengthAt(bytes, at);
            } else if (afterStar >= 0) {
                step = afterStar;
                starEnd += Utf8.lengthAt(bytes, starEnd);
                at = starEnd;
            } else {
                return false;
            }
        }
        while (step < steps.size() && steps.get(step) == STAR) {
            step++;
        }
        return step == steps.size();
    }

    /** Returns the position of the closing bracket. One that comes first in the set is a member. */
    private int addSet(String pattern, int[] characters, int start) {
        boolean negated = start < characters.length && characters[start] == '^';
        int first = negated ? start + 1 : start;
        int close = first + 1;
        while (close < characters.length && characters[close] != ']') {
            close++;
        }
        if (close >= characters.length) {
            throw Fault.request("the like pattern '" + pattern + "' has a [ with no ]; write [[] to match a bracket");
        }
        int[] members = Arrays.copyOfRange(characters, first, close);
        steps.add(character -> inSet(members, character) != negated);
        return close;
    }

    private static boolean inSet(int[] members, int character) {
        for (int i = 0; i < members.length; ) {
            int last = i + 2 < members.length && members[i + 1] == '-' ? i + 2 : i;
            if (character >= members[i] && character <= members[last]) {
                return true;
            }
            i = last + 1;
        }
        return false;
    }
}
