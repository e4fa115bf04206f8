package dev.varve.servers;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs that some tests need, and that Maven cannot fetch. */
public final class Programs {
    private Programs() {}

    /** Where one is on the {@code PATH}. If it is missing, the calling test is skipped, or fails if {@code CI=true}. */
    public static Path require(String name) {
        Optional<Path> found = Stream.of(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(entry -> Path.of(entry, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), name + " is missing");
        return found.orElseThrow(() -> new IllegalStateException(name + " is missing"));
    }
}
