package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.spec.AssemblySpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssemblyTest {
    @TempDir
    Path folder;

    @Test
    void codeAndAFileMakeTheSameAssembly() throws IOException {
        Path file = Files.writeString(folder.resolve("plant.yaml"), """
                name: plant
                tables:
                  reading:
                    prtnCol: time
                    sortColsDisk: [sensor, time]
                    updTsCol: seen
                    columns:
                      - {name: time, type: timestamp}
                      - {name: seen, type: timestamp}
                      - {name: sensor, type: symbol, attrDisk: parted, foreign: sensor.id}
                  sensor: {type: splayed, primaryKeys: id, columns: [{name: id, type: symbol}]}
                mounts:
                  idb: {type: local, partition: ordinal}
                  hdb: {type: local, partition: date}
                sm:
                  journal: {sync: os}
                  streamBudget: 2 MiB
                  sortLimitGB: 0.000123457
                  enforceSchema: true
                  tiers: [{name: idb, mount: idb, schedule: {freq: 90 seconds, snap: "03:00"}}]
                """);

        Assembly inCode = Assembly.builder("plant", folder.resolve("db"))
                .table(
                        "reading",
                        table -> table.column("time", "timestamp")
                                .column("seen", "timestamp")
                                .column("sensor", "symbol")
                                .partitionBy("time")
                                .sortBy("sensor", "time")
                                .arrivalTime("seen")
                                .attribute("sensor", "parted")
                                .foreignKey("sensor", "sensor", "id"))
                .table("sensor", table -> table.column("id", "symbol").primaryKey("id"))
                .journalSync("os")
                .streamBudget(2 << 20)
                .sortLimit(123_457)
                .enforceSchema()
                .freq(Duration.ofSeconds(90))
                .snap(LocalTime.of(3, 0))
                .build();

        assertThat(inCode.spec()).isEqualTo(Assembly.read(file).spec());
        assertThat(inCode.spec().settings().sortLimitBytes()).isEqualTo(123_457);
        assertThat(inCode.name()).isEqualTo("plant");
        assertThat(inCode.tableNames()).containsExactly("reading", "sensor");
        assertThat(inCode.warnings()).isEmpty();
        assertThat(inCode.explain()).startsWith("Assembly 'plant' is valid.");
    }

    @Test
    void codeMeetsTheSameRules() {
        Assembly.Builder builder = Assembly.builder("plant", folder)
                .table("t", table -> table.column("a", "flaot").sortBy("b"))
                .table("t", table -> table.column("a", "float"))
                .streamBudget(1000);

        AssemblyException failure = catchThrowableOfType(AssemblyException.class, builder::build);

        assertThat(failure.reason()).isEqualTo(VarveException.Reason.ASSEMBLY);
        assertThat(failure.problems())
                .containsExactly(
                        "tables[t].columns[a].type: 'flaot' is not a q type; did you mean 'float'?",
                        "tables[t]: another table has this name; rename or remove one of them",
                        "tables[t].sortColsDisk: 'b' is not a column of this table; the choices are a",
                        "sm.streamBudget: '1000' is too small; give at least 64 KiB");
    }

    @Test
    void textInCodeIsLiteral() {
        Path odd = folder.resolve("100%20 ${HOME}");

        AssemblySpec spec = Assembly.builder("${NAME}", odd)
                .table("{{ .t }}", table -> table.column("null", ""))
                .build()
                .spec();

        assertThat(spec.name()).isEqualTo("${NAME}");
        assertThat(spec.table("{{ .t }}").orElseThrow().column("null")).isPresent();
        assertThat(spec.catalogFolder()).isEqualTo(odd.resolve("hdb/catalog"));
    }

    @Test
    void aBuilderCanGoOnWithoutChangingWhatItBuilt() {
        Assembly.Builder builder = Assembly.builder("plant", folder).table("a", table -> table.column("x", "int"));
        Assembly first = builder.build();

        Assembly second = builder.table("b", table -> table.column("x", "int")).build();

        assertThat(List.of(first.tableNames(), second.tableNames())).containsExactly(List.of("a"), List.of("a", "b"));
    }

    @Test
    void anAttributeNeedsItsColumn() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Assembly.builder("plant", folder).table("t", table -> table.attribute("a", "unique")))
                .withMessage("add the column 'a' first");
    }

    @Test
    void readingUnderARootWritesNothing() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.yaml"), "{name: a, tables: {t: {type: basic, columns: [{name: x, type: int}]}}}");

        Assembly assembly = Assembly.read(file, folder.resolve("trial"));

        assertThat(assembly.spec().catalogFolder()).isEqualTo(folder.resolve("trial/db/hdb/catalog"));
        assertThat(folder.toFile().list()).containsExactly("a.yaml");
    }

    @Test
    void aMissingFileIsNamed() {
        Path file = folder.resolve("absent.yaml");

        assertThat(catchThrowableOfType(AssemblyException.class, () -> Assembly.read(file)))
                .hasMessage("cannot read " + file + ": no such file or folder");
    }
}
