package dev.varve.benchmarks.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SensorsTest {
    private static final int READINGS = 100_000;

    private final List<List<Object>> rows = draw(7);

    @Test
    void theSeedDecidesTheDay() {
        assertThat(draw(7).equals(rows)).isTrue();
        assertThat(draw(8).equals(rows)).isFalse();
    }

    @Test
    void everyDeviceReportsOnceAtEachTime() {
        assertThat(rows.stream().map(row -> row.subList(0, 2)).distinct().count())
                .isEqualTo(READINGS);
        assertThat(rows.stream().map(row -> row.get(0)).distinct()).hasSize(READINGS / Sensors.DEVICES);
    }

    @Test
    void oneReadingInTwentyIsLate() {
        long newest = 0;
        int late = 0;
        for (List<Object> row : rows) {
            newest = Math.max(newest, (Long) row.get(0));
            late += (Long) row.get(0) < newest ? 1 : 0;
        }

        assertThat(late).isBetween(4_500, 5_300);
    }

    private static List<List<Object>> draw(long seed) {
        return Stream.generate(new Sensors(seed, READINGS)::row).limit(READINGS).toList();
    }
}
