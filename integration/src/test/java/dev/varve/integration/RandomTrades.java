package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;

/** Random rows of {@link Cluster#TABLES}, and random queries of them as JSON. */
record RandomTrades(Random random) {
    static final List<String> SYMBOLS = List.of("A", "B", "C D", "é", "E/F", "G", "H");

    private static final List<String> OF_ONE =
            List.of("all any avg count dev distinct first last max min sdev sum svar var".split(" "));
    private static final List<String> OF_TWO = List.of("cor", "cov", "scov", "wavg", "wsum");

    /** A query, and whether it fixes the order of its rows. */
    record Asked(String json, boolean ordered) {}

    /** Times repeat, within a symbol and across them. */
    String row(String sym) {
        return "{\"time\":\"" + time() + "\",\"sym\":\"" + sym + "\",\"price\":"
                + (random.nextInt(8) == 0 ? null : 100 + random.nextInt(2000) / 100.0) + ",\"size\":"
                + (random.nextInt(8) == 0 ? null : random.nextInt(50)) + "}\n";
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    Asked query() {
        List<String> keys = new ArrayList<>(List.of("'table':'trade'"));
        maybe(keys, 3, () -> "'startTS':'" + time() + "'");
        maybe(keys, 3, () -> "'endTS':'" + time() + "'");
        maybe(
                keys,
                2,
                () -> "'filter':"
                        + pick(List.of(
                                "['in','sym',['" + pick(SYMBOLS) + "','" + pick(SYMBOLS) + "']]",
                                "['or',['>','price',110.5],['=','size',null]]",
                                "[['within','size',[5,30]],['not',['like','firm.sector','m*']]]")));
        List<String> sortable = new ArrayList<>(List.of("size", "price", "sym", "time"));
        boolean ordered = random.nextBoolean();
        if (ordered) {
            String key = pick(List.of("", "sym", "size", "firm.sector"));
            keys.add("'groupBy':'" + key + "'");
            maybe(keys, 3, () -> "'bucket':'" + pick(List.of("7h", "1d")) + "'");
            keys.add("'agg':[['n','count','size'],['a','" + pick(OF_ONE) + "','size'],['b','" + pick(OF_ONE)
                    + "','price'],['c','" + pick(OF_TWO) + "',['size','price']]]");
            sortable = List.of("n", key.isEmpty() ? "n" : key);
        } else {
            maybe(keys, 2, () -> "'agg':['price',['s','sym'],'firm.sector']");
        }
        String column = pick(sortable);
        ordered |= maybe(keys, 3, () -> "'sortCols':'" + pick(List.of("", "-")) + column + "'");
        ordered |= maybe(keys, 2, () -> "'limit':" + pick(List.of(1, 7, 500, -1, -20)));
        maybe(keys, 4, () -> "'fill':'" + pick(List.of("zero", "forward")) + "'");
        return new Asked("{" + String.join(",", keys) + "}", ordered);
    }

    /** Floats need only agree within rounding. */
    static void assertAgree(JsonNode actual, JsonNode expected, Asked asked) {
        Function<JsonNode, List<JsonNode>> rows = all -> asked.ordered()
                ? all.valueStream().toList()
                : all.valueStream()
                        .sorted(Comparator.comparing(JsonNode::toString))
                        .toList();
        Comparator<JsonNode> values = (a, b) -> a.equals(b)
                        || (a.isDouble()
                                && b.isDouble()
                                && Math.abs(a.asDouble() - b.asDouble()) <= 1e-9 * Math.max(1, Math.abs(b.asDouble())))
                ? 0
                : 1;
        assertThat(rows.apply(actual))
                .as(asked.json())
                .usingElementComparator((a, b) -> a.equals(values, b) ? 0 : 1)
                .isEqualTo(rows.apply(expected));
    }

    private Instant time() {
        return Instant.parse("2026-01-05T00:00:00Z").plus(Duration.ofMinutes(10L * random.nextInt(3 * 144)));
    }

    private boolean maybe(List<String> keys, int oneIn, Supplier<String> key) {
        return random.nextInt(oneIn) == 0 && keys.add(key.get());
    }
}
