package dev.varve.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.report.Figure;
import dev.varve.benchmarks.report.Report;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.trial.Machine;
import dev.varve.benchmarks.trial.Plan;
import dev.varve.benchmarks.trial.Trial;
import dev.varve.benchmarks.workload.Workload;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** There is a report only if every answer agreed. */
class BenchmarkTest {
    @TempDir
    Path scratch;

    /** The second run opens each engine again after it was closed. */
    @Test
    void allEnginesAgreeOnBothWorkloads() throws Exception {
        Report report = measure(2, List.of(Workload.values()), Trial.DAY);

        assertThat(report.tables())
                .hasSize(2)
                .allSatisfy(table -> assertThat(table.figures())
                        .filteredOn(figure -> figure.values().size() == Engine.values().length)
                        .extracting(Figure::work)
                        .contains("append", "sum of price", "last price by symbol"));
    }

    @Test
    void everyOtherWorkGivesItsFigures() throws Exception {
        Report report = measure(
                1,
                List.of(Workload.TRADES),
                EnumSet.complementOf(EnumSet.of(Trial.DAY)).toArray(Trial[]::new));

        assertThat(report.tables()).hasSize(Trial.values().length - 1);
        assertThat(report.toMarkdown()).contains("| S3: one symbol, one hour, requests the second time | 0 |");
    }

    private Report measure(int runs, List<Workload> workloads, Trial... trials) throws Exception {
        Plan plan = new Plan(
                Plan.FEWEST_ROWS,
                runs,
                List.of(Engine.values()),
                Duration.ZERO,
                scratch,
                Machine.java(dev.varve.cli.Main.class, "-XX:TieredStopAtLevel=1"));
        Report report = Main.measure(plan, workloads, List.of(trials), progress -> {}, table -> {});
        assertThat(report.tables())
                .flatExtracting(Table::figures)
                .allMatch(figure -> figure.own().isPresent());
        assertThat(report.toMarkdown()).doesNotContain("not judged", "unknown", "null", "${");
        assertThat(scratch).isEmptyDirectory();
        return report;
    }
}
