package dev.varve.benchmarks.trial;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.benchmarks.engine.VarveStore;
import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Moves the day to a tier, in a {@link ColdJvm}. */
public final class Migrator {
    static final String BUCKET = "benchmark";

    /** The last tier that the day may reach. */
    enum Stage {
        ZSTD,
        S3
    }

    private Migrator() {}

    static Assembly assembly(Path folder, List<Column> columns, Stage stage, Map<String, String> environment) {
        Assembly.Builder builder = VarveStore.builder(folder, columns).environment(environment);
        builder.tier("hot", tier -> tier.retainRows(1)).tier("warm", tier -> {
            tier.store("warm").compression("zstd", 19, 1);
            if (stage == Stage.S3) {
                tier.retainRows(1);
            }
        });
        return (stage == Stage.S3 ? builder.tier("cold", tier -> tier.store("s3://" + BUCKET + "/db")) : builder)
                .build();
    }

    /** The nanoseconds that the migration took. */
    static double run(Path folder, Day day, Stage stage, Map<String, String> environment)
            throws IOException, InterruptedException {
        return (double) ColdJvm.run(Migrator.class, environment, folder, day.workload(), stage)
                .number();
    }

    public static void main(String[] args) throws Exception {
        List<Column> columns = Workload.valueOf(args[1]).columns();
        try (Database database =
                Database.open(assembly(Path.of(args[0]), columns, Stage.valueOf(args[2]), System.getenv()))) {
            System.out.println(Timings.of(database::migrate));
        }
    }
}
