package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Builds plug-ins as their users would. */
final class Jars {
    private Jars() {}

    /** The Java on a page of the manual. */
    static String example(String page) throws IOException {
        String manual = Files.readString(Child.CHECKOUT.resolve("docs").resolve(page));
        int start = manual.indexOf("```java") + "```java".length();
        return manual.substring(start, manual.indexOf("```", start));
    }

    /** A jar of one class, which provides a service. */
    static Path of(Path folder, Class<?> service, String name, String source) throws IOException {
        Path file = Files.writeString(folder.resolve(name + ".java"), source);
        Path classes = folder.resolve(name);
        Files.writeString(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve(service.getName()), name);
        Path jar = folder.resolve(name + ".jar");
        run(
                "javac",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes.toString(),
                file.toString());
        run("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        assertThat(java.util.spi.ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
