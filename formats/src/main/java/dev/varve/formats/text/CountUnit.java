package dev.varve.formats.text;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a time that is a bare number counts. */
public enum CountUnit {
    D(86_400_000_000_000L),
    H(3_600_000_000_000L),
    M(60_000_000_000L),
    S(1_000_000_000),
    MS(1_000_000),
    US(1_000),
    NS(1);

    private static final double NANOS_TO_1990 = 6.3e17;
    private static final double NANOS_TO_2100 = 4.1e18;

    private final long nanos;

    CountUnit(long nanos) {
        this.nanos = nanos;
    }

    /** The unit in which a count since 1970 would be a time of our age. It is for advice, and never taken on trust. */
    public static Optional<CountUnit> likelyFor(double count) {
        return Stream.of(S, MS, US, NS)
                .filter(unit -> count * unit.nanos >= NANOS_TO_1990 && count * unit.nanos <= NANOS_TO_2100)
                .findFirst();
    }

    public static CountUnit named(String word) {
        return Stream.of(values())
                .filter(unit -> unit.word().equals(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the units are d, h, m, s, ms, us and ns"));
    }

    public long nanos() {
        return nanos;
    }

    /** As the flag takes it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
