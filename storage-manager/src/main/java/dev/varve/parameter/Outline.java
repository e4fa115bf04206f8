package dev.varve.parameter;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.pcollections.PSortedMap;
import org.pcollections.TreePMap;

/**
 * A parameter just after one change, without its rows.
 *
 * @param overrides for each that there was, the version of its last change. {@code DEFAULT} comes first.
 */
record Outline(long version, PSortedMap<String, Long> overrides) {
    private static final Comparator<String> ORDER = Comparator.<String, Boolean>comparing(
                    name -> !name.equals(Edition.DEFAULT))
            .thenComparing(Comparator.naturalOrder());

    /** Before any change. */
    static final Outline NONE = new Outline(-1, TreePMap.empty(ORDER));

    boolean hasOnlyDefault() {
        return overrides.size() <= 1;
    }

    Outline after(String override, long change, boolean deleted) {
        return new Outline(
                Math.max(version, change), deleted ? overrides.minus(override) : overrides.plus(override, change));
    }

    /**
     * The version of the first of some overrides that is there, or else of {@code DEFAULT}. They are asked for only if
     * there are any, since naming a host may take a look-up.
     */
    Optional<Long> resolve(Supplier<List<String>> wanted) {
        return Stream.concat(hasOnlyDefault() ? Stream.empty() : wanted.get().stream(), Stream.of(Edition.DEFAULT))
                .map(overrides::get)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
