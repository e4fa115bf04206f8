package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Leaves out each sync in turn, by its place in the code, and expects some crash to show it. */
@EnabledIfSystemProperty(named = "varve.syncs", matches = ".+", disabledReason = "it takes many minutes")
class EverySyncTest {
    /** The syncs that no crash misses, each with the reason why it is there all the same. */
    private static final Map<String, String> SPARE = Map.of();

    static Stream<String> places() {
        Set<String> places = new ConcurrentSkipListSet<>();
        new Crashes(1, 0.1, place -> places.add(place) || places.contains(place)).duringAll();
        return places.stream()
                .filter(Pattern.compile(System.getProperty("varve.syncs")).asPredicate());
    }

    @ParameterizedTest
    @MethodSource("places")
    void withoutItACrashDoesHarm(String place) {
        Throwable harm = DoubleStream.of(0.05, 0.5)
                .mapToObj(share -> catchThrowable(new Crashes(1, share, other -> !other.equals(place))::duringAll))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);

        System.out.println(place + ": "
                + (harm == null
                        ? "NOT MISSED"
                        : harm.getMessage().lines().findFirst().orElse("")));
        assertThat(harm != null || SPARE.containsKey(place.replaceAll(":\\d+", "")))
                .isTrue();
    }
}
