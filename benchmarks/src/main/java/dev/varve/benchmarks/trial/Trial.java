package dev.varve.benchmarks.trial;

import dev.varve.benchmarks.engine.Engine;
import dev.varve.benchmarks.report.Table;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.util.Map;

/** A choice of work. */
public enum Trial {
    DAY,
    FILES,
    TIERS,
    LATENCY,
    INGEST,
    START,
    GROWTH;

    /** The others are run on trades alone. */
    public boolean suits(Workload workload) {
        return workload == Workload.TRADES || compareTo(TIERS) <= 0;
    }

    /**
     * Measures, in folders that are deleted afterwards.
     *
     * @param versions takes that of each engine that ran
     * @throws Referee.Disagreement if any answer is wrong, in which case no figure is made known
     */
    public Table run(Plan plan, Day day, Map<Engine, String> versions) throws Exception {
        return switch (this) {
            case DAY -> new DayTrial(plan, day).run(versions);
            case FILES -> new FileTrial(plan, day).run(versions);
            case TIERS -> new TierTrial(plan, day).run(versions);
            case LATENCY -> new LatencyTrial(plan, day).run();
            case INGEST -> new IngestTrial(plan, day).run();
            case START -> new StartTrial(plan, day).run();
            case GROWTH -> new GrowthTrial(plan, day).run();
        };
    }
}
