package dev.varve.benchmarks;

import static dev.varve.benchmarks.Engine.DUCKDB;
import static dev.varve.benchmarks.Engine.QUESTDB;
import static dev.varve.benchmarks.Engine.VARVE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {
    private final Timings timings = new Timings();

    @Test
    void aTargetIsJudgedAgainstThePeerThatItNames() {
        took(VARVE, Write.APPEND, 9_000, 1_000, 2_000);
        took(DUCKDB, Write.APPEND, 3_000);
        took(QUESTDB, Write.APPEND, 6_000);

        assertThat(report(VARVE, DUCKDB, QUESTDB))
                .contains("| append | 2.0 s | 3.0 s | 6.0 s | 1.5x | 3x QuestDB | met, 3.0x |");
    }

    @Test
    void aNearMissIsAMiss() {
        took(VARVE, Question.SUM, 10_000);
        took(DUCKDB, Question.SUM, 20_000);
        took(QUESTDB, Question.SUM, 9_999);

        assertThat(report(VARVE, DUCKDB, QUESTDB)).contains("| 0.999x | 1x peer | missed, 0.999x |");
    }

    @Test
    void stepsAreAddedUpWithinEachRun() {
        took(VARVE, Write.END_OF_INTERVAL, 100, 200, 600);
        took(VARVE, Write.END_OF_DAY, 600, 200, 100);
        took(DUCKDB, Write.END_OF_DAY, 1_400);

        assertThat(report(VARVE, DUCKDB, QUESTDB))
                .contains("| EOD: sort the day | 200 ms | 1.4 s |  | 7.0x | 3x peer | met, 7.0x |")
                .contains("| EOI + EOD | 700 ms | 1.4 s |  | 2.0x | 3x peer | missed, 2.0x |");
    }

    @Test
    void aTargetIsNotJudgedWithoutItsPeers() {
        took(VARVE, Question.SUM, 100);
        took(DUCKDB, Question.SUM, 200);

        assertThat(report(VARVE, DUCKDB)).contains("| sum of price | 100 ms | 200 ms | 2.0x | 1x peer | not judged |");
    }

    private void took(Engine engine, Work work, long... millis) {
        for (long time : millis) {
            timings.add(engine, work, time * 1_000_000);
        }
    }

    private String report(Engine... engines) {
        Plan plan = new Plan(Plan.FEWEST_ROWS, 3, List.of(engines), Duration.ZERO, Path.of("."));
        return new Report(plan, timings, Map.of(), "a machine").toMarkdown();
    }
}
