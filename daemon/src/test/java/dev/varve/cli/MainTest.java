package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Shell.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    private final Path folder;
    private final Shell shell;

    MainTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
    }

    @Test
    void everyCommandHasHelp() {
        List<String> commands = shell.run("--help")
                .output()
                .lines()
                .dropWhile(line -> !line.equals("Commands:"))
                .filter(line -> line.matches("  \\w.*"))
                .map(line -> line.strip().split(" ", 2)[0])
                .toList();
        assertThat(commands)
                .contains("demo", "query", "completion")
                .allSatisfy(command -> assertThat(shell.run(command, "--help").output())
                        .contains("Usage: varve " + command, "--verbose"));
    }

    @Test
    void showsItsVersion() {
        assertThat(shell.run("--version").output()).matches("varve \\d+\\.\\d+\\.\\d+\\S*\n");
    }

    @Test
    void aWrongCallSaysWhatWouldBeRight() {
        assertThat(shell.run().complaint(2)).contains("Commands:");
        assertThat(shell.run("stauts").complaint(2)).contains("did you mean 'status'?");
        assertThat(shell.run("-a", "x.yaml", "status").complaint(2)).contains("flags follow its name");
        assertThat(shell.run("eoi", "now").complaint(2)).contains("'now' is one argument too many");
    }

    @Test
    void checkExplainsAndWritesNothing() {
        assertThat(shell.run("check").output()).startsWith("Assembly 'depot' is valid.\n");
        assertThat(folder.toFile().list()).containsExactly("assembly.yaml");
    }

    @Test
    void theFlagOverridesTheVariable() {
        String other = shell.file("other.yaml", Shell.ASSEMBLY.replace("prtnCol: time", "prtnCol: tiem"));

        assertThat(shell.run("check", "-a", other).complaint(2)).contains("2 errors", "did you mean 'time'?");
        assertThat(shell.run("eod", "-a", folder + "/none.yaml").complaint(2)).contains("none.yaml");
    }

    @Test
    void theRootHoldsEveryLocation() {
        String root = folder.resolve("trial").toString();

        shell.pipe(Shell.PARCELS, "load", "parcel", "-", "--root", root).output();

        assertThat(shell.query("parcel", "--root", root)).hasSize(6);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("assembly.yaml", "trial");
    }

    @Test
    void warningsOfTheAssemblyGoToStandardError() {
        Outcome outcome = shell.run("eoi", "-a", shell.file("odd.yaml", Shell.ASSEMBLY + "lables: {a: b}\n"));

        assertThat(outcome.code()).isZero();
        assertThat(outcome.err()).startsWith("varve: warning: ").contains("'labels'");
    }

    @Test
    void verboseAddsTheStackTrace() {
        assertThat(shell.run("append", "nothing", "-", "--verbose").err()).contains("\tat dev.varve.");
        assertThat(shell.run("--verbose", "append", "nothing", "-").err()).contains("\tat dev.varve.");
    }

    @Test
    void theLogGoesToStandardErrorAtTheLevelsAsked() {
        assertThat(shell.run("status").err()).startsWith("varve: warning: nothing has been written yet");

        shell.export("KXI_LOG_LEVELS", "default:ERROR");
        assertThat(shell.run("status").err()).isEmpty();

        shell.export("KXI_LOG_LEVELS", "off, dev.varve.engine:info, loud");
        assertThat(shell.run("status").err()).contains("nothing has been written yet", "loud' is ignored");
    }
}
