package dev.varve.integration;

import static dev.varve.integration.Served.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} gives, unpacked outside the checkout. The JVM may say nothing on standard error. */
class TarballTest {
    @TempDir
    static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        List<Path> tarballs = new ArrayList<>();
        try (DirectoryStream<Path> found =
                Files.newDirectoryStream(Child.CHECKOUT.resolve("daemon/target"), "varve-*.tar.gz")) {
            found.forEach(tarballs::add);
        }
        assumeTrue(!tarballs.isEmpty() || System.getenv("CI") != null, "mvn test makes no tarball");
        new Child(home, Map.of(), List.of("tar", "xzf", tarballs.get(0).toString(), "--strip-components=1"))
                .finish()
                .output();
    }

    /** All but Maven's, which is what runs this. The assembly that is shown starts a new folder. */
    @Test
    void theReadmesCommandsWork(@TempDir Path folder) throws Exception {
        Path place = place(folder, "own");
        Files.writeString(place.resolve("ticks.csv"), "time,sym,price\n2026-01-05T09:30:00,SILT,1.25\n");
        Map<String, String> said = new HashMap<>();
        Matcher block = Pattern.compile("(?s)```(\\w+)\n(.*?)```").matcher(Files.readString(home.resolve("README.md")));
        while (block.find()) {
            if (block.group(1).equals("yaml")) {
                place = place(folder, "shown");
                Files.writeString(place.resolve("assembly.yaml"), block.group(2));
            }
            for (String line :
                    block.group(1).equals("sh") ? block.group(2).lines().toList() : List.<String>of()) {
                if (line.contains("--serve")) {
                    serve(place, line);
                } else if (!line.startsWith("mvn ")) {
                    said.put(
                            line.replaceFirst(" +#.*", ""),
                            bash(place, line).finish().output());
                }
            }
        }

        assertThat(said.get("./varve demo")).contains("vwap");
        assertThat(said.get("./varve query trade --limit 10")).contains("SILT", "1.25");
        assertThat(said.get("./varve query trade --group-by sym --select 'vwap=wavg(size,price)'"))
                .contains("AAPL", "189.5");
    }

    @Test
    void bashCompletesCommandsAndFlags() throws Exception {
        String script =
                "compopt() { :; }; source share/bash-completion/completions/varve; completer=$(complete -p varve | cut -d' ' -f5);"
                        + " try() { COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); COMP_LINE=\"$*\"; $completer; echo \"${COMPREPLY[@]}\"; };"
                        + " try varve que; try varve run --q-p";

        assertThat(bash(home, script).finish().output().lines())
                .map(String::strip)
                .containsExactly("query", "--q-port");
    }

    @Test
    void theUnitNamesFilesThatAreThere() throws IOException {
        assertThat(Pattern.compile("/opt/varve/(\\S+)")
                        .matcher(Files.readString(home.resolve("share/systemd/varve.service")))
                        .results()
                        .map(path -> home.resolve(path.group(1))))
                .contains(home.resolve("bin/varve"))
                .allMatch(Files::exists);
    }

    private static void serve(Path place, String line) throws Exception {
        try (Child demo = bash(place, "exec " + line)) {
            Pattern address = Pattern.compile("http://[\\d.:]+");
            soon().until(() -> {
                demo.requireRunning();
                return address.matcher(demo.lines().toString()).find();
            });
            Client client = new Client(URI.create(address.matcher(demo.lines().toString())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group()));
            assertThat(client.get("/").text()).contains("<html");

            assertThat(demo.terminate().err().lines())
                    .as("only its own log")
                    .allMatch(entry -> entry.startsWith("time="));
        }
    }

    private static Path place(Path folder, String name) throws IOException {
        Path place = Files.createDirectory(folder.resolve(name));
        Files.createSymbolicLink(place.resolve("varve"), home.resolve("bin/varve"));
        return place;
    }

    private static Child bash(Path place, String script) throws IOException {
        Map<String, String> environment = Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1",
                "KXI_PORT",
                "0",
                "PATH",
                home.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
        return new Child(place, environment, List.of("bash", "-o", "pipefail", "-c", script));
    }
}
