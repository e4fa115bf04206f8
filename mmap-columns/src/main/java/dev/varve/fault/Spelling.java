package dev.varve.fault;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Words for messages: which known name a mistyped one was meant to be, and plurals. */
public final class Spelling {
    private static final int LONGEST_NAME = 200;
    private static final int MOST_LISTED = 20;

    private Spelling() {}

    /** The known name closest to {@code name}, if any is within a few keystrokes. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        if (name.length() > LONGEST_NAME) {
            return Optional.empty();
        }
        Optional<String> best = Optional.empty();
        int bestDistance = Math.max(2, name.length() / 3) + 1;
        for (String candidate : known) {
            int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
            if (distance < bestDistance && distance < Math.max(name.length(), candidate.length())) {
                best = Optional.of(candidate);
                bestDistance = distance;
            }
        }
        return best;
    }

    /** The end of a message about an unknown name: the nearest known one, or else the choices. */
    public static String hint(String name, Collection<String> known) {
        return known.isEmpty()
                ? "there are none"
                : nearest(name, known)
                        .map(nearest -> "did you mean '" + nearest + "'?")
                        .orElseGet(() -> known.stream()
                                .limit(MOST_LISTED)
                                .collect(Collectors.joining(
                                        ", ", "the choices are ", known.size() > MOST_LISTED ? ", ..." : "")));
    }

    /** Plain digits, which a script can pick out, and a noun in the right number. */
    public static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int j = 0; j <= b.length(); j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
