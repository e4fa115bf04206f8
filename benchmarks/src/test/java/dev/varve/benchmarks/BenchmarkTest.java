package dev.varve.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkTest {
    /** There is a report only if every answer agreed. The second run opens each engine again after it was closed. */
    @Test
    void allEnginesAgreeOnASmallDayAndLeaveNothingBehind(@TempDir Path scratch) throws Exception {
        Plan plan = new Plan(Plan.FEWEST_ROWS, 2, List.of(Engine.values()), Duration.ZERO, scratch);

        Report report = Benchmark.run(plan, progress -> {});

        for (Engine engine : Engine.values()) {
            for (Question question : Question.values()) {
                assertThat(report.timings().median(engine, List.of(question))).isPresent();
            }
        }
        assertThat(report.toMarkdown()).doesNotContain("not judged", "unknown", "null", "${");
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void theZstdAndS3TiersAgreeWithDuckDbOnASmallDay(@TempDir Path scratch) throws Exception {
        Plan plan = new Plan(Plan.FEWEST_ROWS, 1, List.of(Engine.values()), Duration.ZERO, scratch);
        assertThat(TierBenchmark.run(plan, progress -> {}))
                .contains("| zstd tier: bytes a row |", "| S3: one symbol, one hour, requests after reopening | 0 |");
        assertThat(scratch).isEmptyDirectory();
    }
}
