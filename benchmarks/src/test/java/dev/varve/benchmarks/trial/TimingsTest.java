package dev.varve.benchmarks.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.benchmarks.engine.Engine;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimingsTest {
    @Test
    void stepsAreAddedUpWithinEachRun() {
        Timings timings = new Timings();
        List.of(100, 200, 600).forEach(nanos -> timings.add(Engine.VARVE, "first", nanos));
        List.of(600, 200, 100).forEach(nanos -> timings.add(Engine.VARVE, "second", nanos));
        timings.add(Engine.DUCKDB, "second", 1_400);

        assertThat(timings.medians("first")).isEqualTo(Map.of("Varve", 200.0));
        assertThat(timings.medians("first", "second")).isEqualTo(Map.of("Varve", 700.0, "DuckDB", 1_400.0));
    }

    @Test
    void percentilesAreByNearestRank() {
        long[] many = LongStream.rangeClosed(1, 2_000).toArray();

        assertThat(LatencyTrial.percentile(many, 500)).isEqualTo(1_000);
        assertThat(LatencyTrial.percentile(many, 999)).isEqualTo(1_998);
        assertThat(LatencyTrial.percentile(new long[] {1, 2, 3}, 999)).isEqualTo(3);
    }
}
