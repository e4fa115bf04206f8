package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @Test
    void leavesADatabaseWithRowsInEveryTier(@TempDir Path folder) {
        Shell shell = new Shell(folder);
        Path kept = folder.resolve("kept");

        assertThat(shell.run("demo", "--keep", kept.toString()).output())
                .containsPattern(
                        "rdb +63,001 .*\n +idb +250,000 .*\n +hot +500,010 .*\n +warm +500,000 .*\n +cold +500,000 ")
                .containsPattern("2026-01-05T00:00:00.000000000 +500500 ")
                .contains("Peat Wind & Solar")
                .doesNotContain("Peat Power");

        shell.export("KXI_ASSEMBLY_FILE", kept.resolve("assembly.yaml").toString());
        assertThat(shell.query("trade", "--select", "count()")).containsExactly("count", "1813000");
        assertThat(shell.query("company", "--select", "count()")).containsExactly("count", "10");
        assertThat(shell.run("demo", "--keep", kept.toString()).complaint(2)).contains("is not empty");
    }
}
