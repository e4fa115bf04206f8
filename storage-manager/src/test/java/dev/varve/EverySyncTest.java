package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Leaves out each sync in turn, by its place in the code, and expects some crash to show it. */
@EnabledIfSystemProperty(named = "varve.syncs", matches = ".+", disabledReason = "it takes many minutes")
class EverySyncTest {
    private static final List<Double> SHARES = List.of(0.02, 0.15);

    /**
     * The syncs that no crash misses, which docs/durability.md explains. A place's number is its rank among those of
     * its name.
     */
    private static final Pattern SPARE = Pattern.compile(String.join(
            "|",
            "LogWriter.syncTo < LogWriter.seal < .*(?<!commitLast) 1",
            ".* < Catalog.(draft|close) [12]",
            "LogWriter.create < Archiver.log 1",
            ".* < LogWriter.resume < Catalog.<init> 1",
            "(Journal.<init>|Promotion.run) 1",
            "Shipper.finish [12]",
            "Succession.setAside 2"));

    private static final Set<String> PLACES = new ConcurrentSkipListSet<>();

    /** The runs that find them have every sync, and must pass. */
    static Stream<String> places() {
        SHARES.forEach(
                share -> new Crashes(1, share, place -> PLACES.add(place) || PLACES.contains(place)).duringAll());
        return PLACES.stream()
                .filter(Pattern.compile(System.getProperty("varve.syncs")).asPredicate());
    }

    @ParameterizedTest
    @MethodSource("places")
    void withoutItACrashDoesHarm(String place) {
        Optional<AssertionError> harm = SHARES.stream()
                .map(share -> catchThrowableOfType(
                        AssertionError.class, new Crashes(1, share, other -> !other.equals(place))::duringAll))
                .filter(Objects::nonNull)
                .findFirst();

        System.out.println(place + ": "
                + harm.map(error ->
                                error.getMessage().strip().lines().findFirst().orElse(""))
                        .orElse("not missed"));
        if (harm.isEmpty()) {
            assertThat(nameOf(place) + " "
                            + PLACES.stream()
                                    .map(EverySyncTest::nameOf)
                                    .limit(List.copyOf(PLACES).indexOf(place) + 1L)
                                    .filter(nameOf(place)::equals)
                                    .count())
                    .matches(SPARE);
        }
    }

    private static String nameOf(String place) {
        return place.replaceAll(":\\d+", "");
    }
}
