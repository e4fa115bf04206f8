package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.varve.spec.BusSpec;
import dev.varve.spec.BusSpec.Protocol;
import dev.varve.spec.DapInstance;
import dev.varve.spec.TableSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest extends AssemblyFixture {
    private static final String TABLE = "{type: basic, columns: [{name: x, type: int}]}";
    private static final String SHARD = """
            labels: {site: north}
            sequencers: {inbound: {external: false}}
            mounts:
              hdb: {type: local, partition: date, baseURI: "file:///srv/hdb", dependency: [idb]}
            sm: {source: inbound, chunkSize: 7}
            daps: {instances: {history: {mountName: hdb, size: 2}}}
            """;

    @Test
    void aKubernetesResourceIsFoundAmongOthers() {
        CheckedAssembly assembly = read("""
                kind: ConfigMap
                metadata: {name: other}
                ---
                apiVersion: insights.kx.com/v1
                kind: Assembly
                metadata: {name: plant, labels: {team: ops}}
                spec:
                  attach: false
                  labels: {site: north}
                  tables: {t: {type: basic, columns: [{name: x, type: int}]}}
                  elements:
                    sm: {chunkSize: 7, k8sPolicy: {replicas: 1}}
                    sp: {pipelines: {}}
                ---
                """);

        assertThat(assembly.spec().name()).isEqualTo("plant");
        assertThat(assembly.spec().labels()).containsExactly(entry("site", "north"));
        assertThat(assembly.spec().settings().chunkSize()).isEqualTo(7);
        assertThat(assembly.idleKeys()).containsExactly("attach", "elements.sp");
        assertThat(assembly.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pkg", "pkg/databases/plant", "pkg/databases/plant/shards"})
    void aShardFindsItsPackagesTables(String home) {
        write(home + "/tables/b.yml", TABLE);
        write(home + "/tables/_a.yaml", "name: _a\ntype: basic\ncolumns: [{name: x, type: int}]");
        write(home + "/tables/README.md", "not a table");
        write(home + "/tables/._a.yaml", "not a table");

        CheckedAssembly assembly = read(write("pkg/databases/plant/shards/plant-shard.yaml", SHARD));

        assertThat(assembly.spec().name()).isEqualTo("plant");
        assertThat(assembly.spec().tables()).extracting(TableSpec::name).containsExactly("_a", "b");
        assertThat(assembly.spec().bus())
                .isEqualTo(new BusSpec(
                        "inbound", Protocol.BUILTIN, Map.of(), List.of(), Map.of(), BusSpec.Share.ALL, false));
        assertThat(assembly.spec().dapInstances()).containsExactly(new DapInstance("history", List.of("hdb")));
        assertThat(assembly.warnings()).isEmpty();
    }

    @Test
    void aShardDoesNotLookOutsideItsPackage() {
        write("tables/t.yaml", TABLE);
        Path shard = write("pkg/shard.yaml", SHARD);

        assertThat(errors(() -> read(shard)))
                .singleElement()
                .asString()
                .contains("tables: missing, and the package has no tables/<name>.yaml");
    }

    @Test
    void errorsInEveryFileOfAPackageComeTogether() {
        write("tables/a.yaml", "type: basic\n\tcolumns: []");
        write("tables/b.yaml", "name: c\ntype: basic\ncolumns: [{name: x, type: int}]");
        write("tables/d.yaml", "# nothing yet");

        assertThat(errors(() -> read(write("shard.yaml", SHARD))))
                .map(error -> error.replace('\\', '/').substring(0, error.indexOf(' ')))
                .containsExactly("tables/a.yaml:2:", "tables/b.yaml:1:", "tables/d.yaml:1:");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# nothing", "time,price\n1,2", "- a"})
    void otherFilesAreNoAssembly(String text) {
        assertThat(errors(text)).singleElement().asString().startsWith("a.yaml:1: this file holds no assembly");
    }

    @Test
    void anotherKindIsNamed() {
        assertThat(errors("kind: Asembly\nspec: {}")).singleElement().asString().contains("of kind 'Asembly'");
    }

    @Test
    void oneFileHoldsOneAssemblyAndOneOfEachElement() {
        assertThat(errors(MINIMAL + "---\n" + MINIMAL))
                .containsExactly("a.yaml:4: a second assembly starts here; give it its own file");
        assertThat(errors(MINIMAL + "elements: {sm: {chunkSize: 1}}\nsm: {chunkSize: 2}"))
                .containsExactly("a.yaml:4: sm: is also given under 'elements'; keep one of the two");
    }

    @Test
    void aNameAndTablesAreRequired() {
        assertThat(errors("description: none"))
                .containsExactly(
                        "a.yaml:1: name: missing; name the assembly",
                        "a.yaml:1: tables: missing; declare at least one table");
    }

    @Test
    void emptySectionsAreAbsent() {
        String empty = """
                labels:
                bus: {stream: {}}
                mounts: {hdb: ~}
                elements: {dap: {instances: {}}, sm: {tiers: [], journal: {}, source: ""}}
                """;

        assertThat(spec(MINIMAL + empty)).isEqualTo(spec(MINIMAL));
    }

    @Test
    void theEnvironmentNamesTheDefaultFile() {
        assertThat(AssemblyReader.defaultFile(Map.of())).isEqualTo(Path.of("assembly.yaml"));
        assertThat(AssemblyReader.defaultFile(Map.of("KXI_ASSEMBLY_FILE", "b.yaml")))
                .isEqualTo(Path.of("b.yaml"));
    }
}
