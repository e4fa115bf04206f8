package dev.varve.integration;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.varve.servers.Programs;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;

/** The scripts in {@code src/test/node}, installed with their packages once a run. */
final class NodeScripts {
    private static final Path SOURCES = Child.CHECKOUT.resolve("integration/src/test/node");
    private static final Path INSTALLED = Child.CHECKOUT.resolve("integration/target/node");
    private static final String NPM =
            "npm install --prefer-offline --ignore-scripts --no-audit --no-fund --no-update-notifier";

    private static boolean hasPackages;

    private NodeScripts() {}

    static synchronized Path installed(String script) throws IOException, InterruptedException {
        Programs.require("node");
        Programs.require("npm");
        if (!hasPackages) {
            try (Closeable ignored = Programs.lock(INSTALLED)) {
                copy("package.json");
                Child.Ending ending = new Child(INSTALLED, Map.of(), List.of(NPM.split(" "))).finish();
                assertEquals(0, ending.code(), ending.err());
            }
            hasPackages = true;
        }
        return copy(script);
    }

    private static Path copy(String name) throws IOException {
        return Files.copy(
                SOURCES.resolve(name),
                Files.createDirectories(INSTALLED).resolve(name),
                StandardCopyOption.REPLACE_EXISTING);
    }
}
