package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import java.io.IOException;
import java.lang.reflect.Array;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Values for KX's Java client. */
final class Kdb {
    private Kdb() {}

    /** Keys and values in turn. */
    static c.Dict dictionary(Object... members) {
        return new c.Dict(
                IntStream.range(0, members.length / 2)
                        .mapToObj(i -> (String) members[2 * i])
                        .toArray(String[]::new),
                IntStream.range(0, members.length / 2)
                        .mapToObj(i -> members[2 * i + 1])
                        .toArray());
    }

    static Object member(Object dictionary, String key) {
        c.Dict members = (c.Dict) dictionary;
        return Array.get(members.y, List.of((String[]) members.x).indexOf(key));
    }

    /** The payload of a call of {@code getData} that must succeed. */
    static c.Flip query(c connection, Object... arguments) throws IOException, c.KException {
        Object[] answer = (Object[]) connection.k(".kxi.getData", dictionary(arguments), "", dictionary());
        assertThat(member(answer[0], "rc")).as(cause(answer)).isEqualTo((short) 0);
        return (c.Flip) answer[1];
    }

    static String cause(Object answer) {
        return new String((char[]) member(((Object[]) answer)[0], "ai"));
    }

    /** The columns of {@code tide} or {@code gust}, with times of day. */
    static Object[] columns(long from, long to) {
        int count = (int) (to - from);
        return new Object[] {
            LongStream.range(from, to)
                    .mapToObj(id -> new c.Timespan(Duration.ofHours(10).toNanos() + id))
                    .toArray(c.Timespan[]::new),
            Collections.nCopies(count, "pier").toArray(String[]::new),
            LongStream.range(from, to).toArray()
        };
    }
}
