package dev.varve.servers;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The npm package, installed once under the module's {@code target}. */
final class Azurite {
    private static final Path SOURCES = ServerProcess.MODULE.resolve("src/main/node");
    private static final Path INSTALLED = ServerProcess.MODULE.resolve("target/node");
    private static final String LOCK = "package-lock.json";
    private static final String NPM =
            "npm ci --prefer-offline --ignore-scripts --no-audit --no-fund --no-update-notifier";

    private Azurite() {}

    /** The blob service's script. Skips the calling test where Node is missing, unless {@code CI=true}. */
    static synchronized Path script() throws IOException {
        Programs.require("node");
        Programs.require("npm");
        Path receipt = INSTALLED.resolve("installed-lock.json");
        try (Closeable ignored = Programs.lock(INSTALLED)) {
            if (!Files.exists(receipt) || Files.mismatch(receipt, SOURCES.resolve(LOCK)) >= 0) {
                install();
                Files.copy(SOURCES.resolve(LOCK), receipt, REPLACE_EXISTING);
            }
        }
        return INSTALLED.resolve("node_modules/.bin/azurite-blob");
    }

    private static void install() throws IOException {

        for (String name : List.of("package.json", LOCK)) {
            Files.copy(SOURCES.resolve(name), INSTALLED.resolve(name), REPLACE_EXISTING);
        }
        List<String> command = new ArrayList<>(List.of(NPM.split(" ")));
        command.add("--prefix=" + INSTALLED);
        try (ServerProcess npm = new ServerProcess(ServerProcess.newFolder(), Map.of(), command)) {
            npm.awaitSuccess();
        }
    }
}
