package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Database;
import dev.varve.request.GetData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final String ARCHIVED = Shell.ASSEMBLY.replace("{chunkSize: 2}", "{journal: {archive: ../archive}}");

    private final Path folder;
    private final Shell shell;
    private final Shell other;

    JournalTest(@TempDir Path folder) throws IOException {
        this.folder = folder;
        shell = new Shell(Files.createDirectory(folder.resolve("first")));
        other = new Shell(Files.createDirectory(folder.resolve("other")));
        List.of(shell, other).forEach(each -> each.file("assembly.yaml", ARCHIVED));
        shell.pipe("van,home town\nred,Ås\n", "append", "fleet", "-").output();
        shell.run("snapshot", folder.resolve("snapshot").toString()).output();
        shell.pipe(Shell.PARCELS, "load", "parcel", "-", "--mode", "overwrite").output();
        shell.run("delete", "parcel", "--filter", "amount > 2", "--start", "2026-03-02T10:00", "--tz", "Europe/Oslo")
                .output();
        shell.pipe("time,van,kilos,amount\n2026-03-04,\"a\nb\",1,6\n", "append", "parcel", "-")
                .output();
    }

    @Test
    void historyHasTheArchivedFilesAndTheLiveOne() {
        assertThat(shell.run("journal", "history", "--json").output().lines())
                .map(GetData::members)
                .map(file -> file.get("first") + "-" + file.get("last") + " "
                        + file.get("file").toString().contains("/archive/"))
                .containsExactly("1-1 true", "2-2 true", "3-3 true", "4-4 false");
        assertThat(other.run("journal", "history").output())
                .contains("first time")
                .hasLineCount(5);
        assertThat(shell.run("journal").complaint(2)).contains("history");
    }

    @Test
    void replayPrintsEachRowAndEachDelete() {
        List<String> lines = shell.run("journal", "replay", "--from", "2")
                .output()
                .lines()
                .map(line -> line.replaceFirst("\"time\":\"[^\"]*\",", "").replace('"', '\''))
                .toList();

        assertThat(lines)
                .hasSize(8)
                .startsWith("{'position':2,'change':'overwrite','table':'parcel'}")
                .endsWith(
                        "{'position':3,'change':'delete','table':'parcel','request':{'table':'parcel','startTS':'2026-03-02T10:00','inputTZ':'Europe/Oslo','temporality':'snapshot','filter':[['>','amount',['2']]]}}",
                        "{'position':4,'change':'append','table':'parcel','row':{'time':'2026-03-04T00:00:00.000000000','van':'a\\nb','kilos':1.0,'amount':6}}");
        assertThat(shell.run(
                                "journal",
                                "replay",
                                "--table",
                                "fleet",
                                "--from",
                                "2020-01-01",
                                "--until",
                                "2999-01-01T00:00+01:00")
                        .output())
                .contains("\"home town\":\"Ås\"")
                .hasLineCount(1);
        assertThat(shell.run("journal", "replay", "--until", "9").complaint(1))
                .contains("positions 5 to 9 are missing");
        assertThat(shell.run("journal", "replay", "--from", "noon").complaint(2))
                .contains("position", "noon");
    }

    @Test
    void replayIntoAnotherDatabaseGoesOnWhereItStopped() {
        String into = folder.resolve("other/assembly.yaml").toString();

        assertThat(shell.run("journal", "replay", "--until", "2", "--into", into)
                        .output())
                .isEqualTo("replayed 2 changes\n");
        assertThat(shell.run("journal", "replay", "--into", into).output()).startsWith("replayed 2 changes, after 2");
        assertThat(other.column("parcel", "amount")).containsExactly("1", "2", "6");
    }

    @Test
    void parametersAreRestoredButNotReplayedIntoAnotherDatabase() throws IOException {
        try (Database db = Database.open(folder.resolve("first/assembly.yaml"))) {
            db.parameters().define("limits", Map.of("most", "long"), List.of(Map.of("most", 7)));
            db.endOfInterval();
        }
        Path third = Files.writeString(
                Files.createDirectory(folder.resolve("third")).resolve("assembly.yaml"), Shell.ASSEMBLY);
        shell.run("journal", "replay", "--into", third.toString()).output();
        other.run("restore", folder.resolve("snapshot").toString(), "--until", "end")
                .output();

        try (Database restored = Database.openReadOnly(folder.resolve("other/assembly.yaml"));
                Database replayed = Database.openReadOnly(third)) {
            assertThat(restored.parameters().get("limits", "DEFAULT").rows()).containsExactly(Map.of("most", 7L));
            assertThat(replayed.parameters().names()).doesNotContain("limits");
        }
    }

    @Test
    void damagedParametersAreNamedAndSetAsideWhileRowsStillArrive() throws IOException {
        try (Database db = Database.open(folder.resolve("first/assembly.yaml"))) {
            db.parameters().edit("varve.schedule", "DEFAULT", List.of(Map.of("freq", "1 minute")));
            db.endOfDay();
        }
        try (Stream<Path> files = Files.walk(folder.resolve("first/db/hdb/data"))) {
            Files.write(
                    files.filter(path -> path.toString().endsWith("-content.arrow"))
                            .findFirst()
                            .orElseThrow(),
                    new byte[] {1});
        }

        Shell.Outcome appended = shell.pipe("van,home town\nblue,Oslo\n", "append", "fleet", "-");
        assertThat(appended.code()).isZero();
        assertThat(appended.err()).contains("no date is deleted");
        assertThat(shell.run("verify", "--set-aside").out()).contains("_varve_parameters");
        assertThat(shell.run("verify").code()).isZero();
    }

    @Test
    void aRestoreSaysHowFarItCame() {
        assertThat(other.run("restore", folder.resolve("snapshot").toString(), "--until", "end")
                        .output())
                .startsWith("restored to position 3, of 20");
        assertThat(other.column("parcel", "amount")).containsExactly("1", "2");
    }

    @Test
    void verifySetsADamagedSegmentAside() throws IOException {
        Path file;
        try (Stream<Path> files = Files.walk(folder.resolve("first/db/hdb/data"))) {
            file = files.filter(path -> path.toString().endsWith("-kilos.arrow"))
                    .findFirst()
                    .orElseThrow();
        }
        Files.write(file, new byte[] {1});

        assertThat(shell.run("verify").err()).contains("--set-aside");
        assertThat(shell.run("verify", "--set-aside").output()).contains("2 rows of parcel on 2026-03-02", "/damaged/");
        assertThat(shell.run("verify").output()).startsWith("intact");
        assertThat(shell.column("parcel", "amount")).containsExactly("6");
    }
}
