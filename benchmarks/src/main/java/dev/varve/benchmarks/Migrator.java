package dev.varve.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Assembly;
import dev.varve.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Moves the day to a tier, in a JVM of its own with a small heap. */
public final class Migrator {
    static final String HEAP = "-Xmx512m";
    static final String BUCKET = "benchmark";

    /** The last tier that the day may reach. */
    enum Stage {
        ARROW,
        ZSTD,
        S3
    }

    private Migrator() {}

    static Assembly assembly(Path folder, Stage stage, Map<String, String> environment) {
        Assembly.Builder builder = VarveStore.builder(folder).environment(environment);
        if (stage != Stage.ARROW) {
            builder.tier("hot", tier -> tier.retainRows(1)).tier("warm", tier -> {
                tier.store("warm").compression("zstd", 19, 1);
                if (stage == Stage.S3) {
                    tier.retainRows(1);
                }
            });
        }
        return (stage == Stage.S3 ? builder.tier("cold", tier -> tier.store("s3://" + BUCKET + "/db")) : builder)
                .build();
    }

    /** The nanoseconds that the migration took, with the JIT cold. */
    static long run(Path folder, Stage stage, Map<String, String> environment)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                HEAP,
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-Dslf4j.internal.verbosity=ERROR",
                "-cp",
                System.getProperty("java.class.path"),
                Migrator.class.getName(),
                folder.toString(),
                stage.name());
        builder.environment().putAll(environment);
        Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("the migration failed under " + HEAP);
        }
        return Long.parseLong(output.strip());
    }

    public static void main(String[] args) {
        try (Database database = Database.open(assembly(Path.of(args[0]), Stage.valueOf(args[1]), System.getenv()))) {
            long start = System.nanoTime();
            database.migrate();
            System.out.println(System.nanoTime() - start);
        }
    }
}
