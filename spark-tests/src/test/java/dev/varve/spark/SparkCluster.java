package dev.varve.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/**
 * A driver in this process, and two executors in processes of their own. They have Spark's jars, and get the connector
 * as {@code --jars} would give it to them.
 */
final class SparkCluster {
    private static SparkSession session;

    private SparkCluster() {}

    /** It ends with the JVM. */
    static synchronized SparkSession session() {
        if (session == null) {
            Path home = makeHome();
            session = SparkSession.builder()
                    .master("local-cluster[2,1,1024]")
                    .config("spark.jars", System.getProperty("varve.connector"))
                    .config(
                            "spark.executor.extraClassPath",
                            home.resolveSibling("test-classes").toString())
                    .config("spark.ui.enabled", false)
                    .config("spark.driver.host", "127.0.0.1")
                    .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
                    .config("spark.scheduler.minRegisteredResourcesRatio", 1)
                    .config("spark.cores.max", 2)
                    .config("spark.locality.wait", 0)
                    .config("spark.sql.shuffle.partitions", 2)
                    .config("spark.sql.session.timeZone", "UTC")
                    .config("spark.sql.datetime.java8API.enabled", true)
                    .config("spark.sql.warehouse.dir", home.resolve("warehouse").toString())
                    .getOrCreate();
        }
        return session;
    }

    private static Path makeHome() {
        try {
            Path home = Path.of(System.getenv("SPARK_HOME"));
            org.apache.commons.io.FileUtils.deleteDirectory(home.toFile());
            Path jars = Files.createDirectories(home.resolve("jars"));
            Files.createFile(home.resolve("RELEASE"));
            int count = 0;
            for (String entry : System.getProperty("java.class.path").split(java.io.File.pathSeparator, -1)) {
                if (entry.endsWith(".jar") && !entry.contains("/target/") && !entry.contains("/dev/varve/")) {
                    Files.createSymbolicLink(
                            jars.resolve(count++ + "-" + Path.of(entry).getFileName()), Path.of(entry));
                }
            }
            return home;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
