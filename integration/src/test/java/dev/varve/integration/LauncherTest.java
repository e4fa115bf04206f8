package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The decisions of {@code ./varve}, in a checkout of one module. A script that counts its calls stands in for Maven,
 * and one that prints its arguments for Java.
 */
class LauncherTest {
    private static final String MAVEN = """
            echo built >>"$CALLS"
            [ ! -e daemon/src/main/broken ] || { echo "[ERROR] $PWD/daemon/src/main/broken: no good"; exit 1; }
            echo chatter
            mkdir -p daemon/target/dependency
            touch daemon/target/daemon-1.jar
            """;

    private static final String JAVA = """
            locale charmap
            printf '%s\\n' "$@"
            """;

    private final Path folder;
    private final Path sources;
    private final Path link;

    LauncherTest(@TempDir Path temporary) throws IOException {
        folder = temporary.toRealPath();
        Path checkout = folder.resolve("a checkout");
        sources = Files.createDirectories(checkout.resolve("daemon/src/main"));
        Files.createDirectory(checkout.resolve(".mvn"));
        for (String name : List.of("pom.xml", "daemon/pom.xml", "daemon/src/main/source")) {
            Files.createFile(checkout.resolve(name));
        }
        Files.copy(Child.CHECKOUT.resolve("varve"), checkout.resolve("varve"), StandardCopyOption.COPY_ATTRIBUTES);
        Path runner = Path.of("daemon/src/main/dist/bin/varve");
        Files.createDirectories(checkout.resolve(runner).getParent());
        Files.copy(Child.CHECKOUT.resolve(runner), checkout.resolve(runner), StandardCopyOption.COPY_ATTRIBUTES);
        Path bin = Files.createDirectory(folder.resolve("bin"));
        script(bin.resolve("mvn"), MAVEN);
        script(bin.resolve("java"), JAVA);
        link = Files.createSymbolicLink(bin.resolve("varve"), Path.of("../a checkout/varve"));
    }

    @Test
    void passesOptionsAndArgumentsInAUtf8Locale() throws Exception {
        assertThat(start("query", "two words", "", "*").finish().output().lines())
                .startsWith("UTF-8", Child.ADD_OPENS)
                .containsSequence("-Xmx99m", "-Dall=*", "-cp")
                .endsWith(Main.class.getName(), "query", "two words", "", "*");
    }

    @Test
    void severalStartsShareOneBuild() throws Exception {
        for (Child child : List.of(start(), start(), start())) {
            child.finish().output();
        }
        start().finish().output();

        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void buildsAgainWhenASourceIsDeleted() throws Exception {
        start().finish().output();
        Files.delete(sources.resolve("source"));
        start().finish().output();

        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void aFailedBuildIsShownOnStandardErrorAndTriedAgain() throws Exception {
        Path broken = Files.createFile(sources.resolve("broken"));

        assertThat(start().finish())
                .isEqualTo(new Child.Ending(1, "", "[ERROR] " + broken + ": no good\nvarve: the build failed\n"));

        Files.delete(broken);
        assertThat(start().finish().output()).contains(Main.class.getName());
    }

    @Test
    void takesOverTheLockOfADeadBuilder() throws Exception {
        Process gone = new ProcessBuilder("true").start();
        gone.waitFor();
        Path builds = Files.createDirectories(folder.resolve("a checkout/target/launcher"));
        Files.createSymbolicLink(builds.resolve("lock"), Path.of(Long.toString(gone.pid())));

        assertThat(start().finish().output()).contains(Main.class.getName());
    }

    private Child start(String... arguments) throws IOException {
        Map<String, String> environment = Map.of(
                "PATH",
                link.getParent() + File.pathSeparator + System.getenv("PATH"),
                "JAVA_HOME",
                folder.toString(),
                "JAVA_OPTS",
                "-Xmx99m -Dall=*",
                "LC_ALL",
                "C",
                "CALLS",
                folder.resolve("calls").toString());
        return new Child(
                folder,
                environment,
                Stream.concat(Stream.of(link.toString()), Stream.of(arguments)).toList());
    }

    private int builds() throws IOException {
        return Files.readAllLines(folder.resolve("calls")).size();
    }

    private static void script(Path file, String text) throws IOException {
        Files.writeString(file, "#!/bin/sh\n" + text);
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }
}
