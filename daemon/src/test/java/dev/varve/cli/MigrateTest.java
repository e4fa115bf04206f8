package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.Shell.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrateTest {
    private static final String TIERS = """
            mounts:
              hdb: {type: local, partition: date, baseURI: db/hdb}
            elements:
              sm:
                tiers:
                  - {name: hot, mount: hdb, retain: {rows: 2}}
                  - name: cold
                    mount: hdb
                    store: s3://parcels/db
                    inventory: {enabled: true}
                    retain: {rows: 1}
            """;

    private final Path folder;
    private final Shell shell;

    MigrateTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
        shell.file("assembly.yaml", Shell.ASSEMBLY.substring(0, Shell.ASSEMBLY.indexOf("elements:")) + TIERS);
    }

    /** With --root, a folder plays the bucket. */
    private Outcome run(String input, String... arguments) {
        return shell.pipe(
                input,
                Stream.concat(Stream.of(arguments), Stream.of("--root", folder.toString()))
                        .toArray(String[]::new));
    }

    @Test
    void aDryRunShowsEachStepAndItsReasonAndChangesNothing() {
        run(Shell.PARCELS, "load", "parcel", "-").output();
        for (int twice = 0; twice < 2; twice++) {
            assertThat(run("", "migrate", "--dry-run").output().lines())
                    .satisfiesExactly(
                            line -> assertThat(line).matches("date +step +rows +size +reason"),
                            line -> assertThat(line).startsWith("---"),
                            line -> assertThat(line)
                                    .matches("2026-03-02  hot -> cold +3 .* hot would hold more than 2 rows"),
                            line -> assertThat(line)
                                    .matches(
                                            "2026-03-02  expire +3 .* cold would hold more than 1 row; to be deleted from 2.*Z"),
                            line -> assertThat(line).isEqualTo("a dry run: nothing has changed"));
        }
    }

    @Test
    void theEndOfDayMigratesAndStatusWarnsOfWhatWillBeDeleted() {
        run(Shell.PARCELS, "append", "parcel", "-").output();
        Outcome ended = run("", "eod");
        assertThat(ended.out()).contains("hot -> cold").endsWith("2 rows in hot, 3 rows in cold\n");
        assertThat(ended.err()).startsWith("varve: warning: 2026-03-02 has expired, and will be DELETED");

        Outcome status = run("", "status", "--json");
        assertThat(status.err()).isEqualTo(ended.err());
        assertThat(status.out()).contains("{\"name\":\"cold\",\"rows\":3,", "\"warnings\":[\"2026-03-02 has expired");
        assertThat(run("", "verify").output()).contains("2 segments");
    }

    @Test
    void rebuildNeedsAnInventoryAndNoCatalog() throws IOException {
        assertThat(run("", "rebuild").complaint(1)).contains("tier 'cold' has no varve.stamp");
        run(Shell.PARCELS, "append", "parcel", "-").output();
        assertThat(run("", "eod").code()).isZero();
        assertThat(run("", "rebuild").complaint(2)).contains("there is a catalog");

        Files.move(folder.resolve("db/hdb/catalog"), folder.resolve("lost"));
        assertThat(run("", "status").complaint(1)).contains("varve rebuild");
        Outcome rebuilt = run("", "rebuild");
        assertThat(rebuilt.out()).endsWith("0 rows in hot, 3 rows in cold\n");
        assertThat(rebuilt.err()).contains("not recovered", "unrecovered-");
    }
}
