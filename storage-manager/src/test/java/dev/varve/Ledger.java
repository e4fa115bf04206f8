package dev.varve;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.engine.Internals;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * What the database of a {@link Story} holds. A trade is known by its number, which gives all its values.
 *
 * @param quotes the number of the newest for each key
 * @param position that of the source
 */
record Ledger(Set<Long> trades, Map<String, Long> quotes, long position) {
    static final Ledger EMPTY = new Ledger(new TreeSet<>(), Map.of(), 0);

    /** So long that a few commits of it make the catalog write a checkpoint. */
    static final String SOURCE = "feed".repeat(4_000);

    /** Its day in January is its hundreds. */
    static List<Object> trade(long number, int columns) {
        Instant time = Instant.parse("2025-12-31T00:00:00Z")
                .plus(Duration.ofDays(number / 100))
                .plusSeconds(number);
        return Batches.row(time, "S" + number % 3, number, null).subList(0, columns);
    }

    /** Every value is checked, and no trade may be there twice. The position is known only to a writer. */
    static Ledger of(Database db, long position) {
        Set<Long> trades = new TreeSet<>();
        for (List<Object> row : Batches.walk(db, Query.from("trade"))) {
            long number = ((Number) row.get(2)).longValue();
            assertThat(row.subList(0, 2)).isEqualTo(trade(number, 2));
            assertThat(trades.add(number)).as("trade %d is there once", number).isTrue();
        }
        return new Ledger(
                trades,
                Batches.walk(db, Query.from("quote")).stream()
                        .collect(toMap(row -> (String) row.get(0), row -> (Long) row.get(1))),
                position);
    }

    static Ledger of(Database db) {
        return of(
                db,
                Internals.ofDatabase(db).writer().sequencer().position(SOURCE).orElse(0));
    }

    Ledger plus(long... numbers) {
        Set<Long> more = new TreeSet<>(trades);
        LongStream.of(numbers).forEach(more::add);
        return new Ledger(more, quotes, position);
    }

    Ledger minus(LongPredicate gone) {
        return new Ledger(
                new TreeSet<>(
                        trades.stream().filter(number -> !gone.test(number)).toList()),
                quotes,
                position);
    }

    Ledger quoting(String key, long number) {
        Map<String, Long> more = new TreeMap<>(quotes);
        more.put(key, number);
        return new Ledger(trades, more, position);
    }

    Ledger at(long reached) {
        return new Ledger(trades, quotes, reached);
    }
}
