package dev.varve.assembly;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlFileTest extends AssemblyFixture {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingIsReadWithOrWithoutItsMark(String charset) {
        for (String mark : List.of("", "\uFEFF")) {
            String text = mark + MINIMAL + "description: Zürich 🏭\n";

            AssemblySpec spec = read(write("a.yaml", text.getBytes(Charset.forName(charset))))
                    .spec();

            assertThat(List.of(spec.name(), spec.description())).containsExactly("plant", "Zürich 🏭");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r"})
    void everyLineEndCountsOnce(String end) {
        assertThat(warnings((MINIMAL + "lables: {a: b}\n").replace("\n", end)))
                .containsExactly("a.yaml:3: lables: unknown key, ignored; did you mean 'labels'?");
    }

    @Test
    void aLegacyCodePageIsNotGuessedAt() {
        Path file = write("a.yaml", (MINIMAL + "description: Zürich\n").getBytes(ISO_8859_1));

        assertThat(errors(() -> read(file)))
                .containsExactly("a.yaml:3: this line is not UTF-8 text; save the file as UTF-8");
    }

    @Test
    void longTextBeyondTheBasicPlaneSurvives() {
        String text = "a" + "🏭".repeat(5000);

        assertThat(spec(MINIMAL + "description: " + text).description()).isEqualTo(text);
    }

    @Test
    void badSpacesAndCharactersAreNamed() {
        assertThat(errors(MINIMAL + "labels:\n\ta: b\n"))
                .containsExactly("a.yaml:4: not valid YAML, which does not allow a tab here; use spaces");
        assertThat(errors("name:\u00A0plant\ntables: {}\n"))
                .containsExactly("a.yaml:1: not valid YAML, and holds a no-break space; use plain spaces");
        assertThat(errors(MINIMAL + "description: a\u0007\n"))
                .containsExactly("a.yaml:3: YAML does not allow the control character 0x7; remove it");
    }

    @Test
    void aSyntaxErrorNamesItsLinesAndDoesNotQuoteThem() {
        assertThat(errors(MINIMAL + "env: [hunter2,\n  other\nlabels: {a: b}\n"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:5: not valid YAML: ")
                .endsWith("from line 3 on")
                .doesNotContain("hunter2");
    }

    @Test
    void everyRepeatedKeyIsAnError() {
        assertThat(errors(MINIMAL + "name: other\nlabels: {a: b, a: c}\n"))
                .containsExactly(
                        "a.yaml:3: 'name' is already a key on line 1; keep one of the two",
                        "a.yaml:4: 'a' is already a key on line 4; keep one of the two");
    }

    @Test
    void ownKeysBeatMergedOnesAndEarlierMergesBeatLater() {
        CheckedAssembly assembly = read("""
                name: plant
                x-time: &time {name: time, type: timestamp}
                x-series: &series {type: partitioned, prtnCol: time, blockSize: 1, columns: [*time]}
                x-large: &large {blockSize: 2}
                tables:
                  a: *series
                  b: {<<: [*large, *series]}
                  c: {blockSize: 3, <<: *series}
                """);

        assertThat(assembly.spec().tables()).extracting(TableSpec::blockSize).containsExactly(1L, 2L, 3L);
        assertThat(assembly.warnings()).isEmpty();
    }

    @Test
    void anAliasCannotHoldItself() {
        assertThat(errors(MINIMAL + "x-loop: &loop [*loop]\n"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: this alias has no complete anchor");
    }

    @Test
    void sizeNestingAndAliasesAreBounded() {
        StringBuilder doubling = new StringBuilder(MINIMAL + "x-0: &a0 [x, x]\n");
        for (int i = 1; i < 40; i++) {
            doubling.append("x-" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n");
        }

        assertThat(errors(doubling.toString()).get(0)).contains("more than 1000000 values");
        assertThat(errors("a: " + "[".repeat(50_000)).get(0)).contains("nested more than 64 deep");
        assertThat(errors("#".repeat(YamlText.MAX_BYTES + 1)).get(0)).contains("larger than 8 MiB");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "labels: {{ .Values.labels }}",
                "labels: {site: \"{{ .Values.site }}\"}",
                "labels: {site: 'eu-{{ $site }}'}",
                "{{- if .Values.labelled }}\nlabels: {a: b}\n{{- end }}",
                "labels: {{- toYaml .Values.labels | nindent 2 }}"
            })
    void aHelmTemplateIsNamedAsSuch(String lines) {
        assertThat(errors(MINIMAL + lines))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: ")
                .contains("an unrendered Helm template; render it with 'helm template'");
    }

    @Test
    void templateSyntaxInProseOrForOtherServicesIsNoTemplate() {
        assertThat(errors(MINIMAL + "# {{ .Values.a }}\ndescription: a {{ .b }}\nk8sPolicy: {note: '{{ .c }}'}\n"))
                .isEmpty();
    }

    @Test
    void variablesAreFilledInWhereverTextIsRead() {
        environment.putAll(Map.of("SITE", "a: [b] $1", "BROKER", "one:9092", "TABLE", "flow", "EMPTY", ""));

        AssemblySpec spec = spec("""
                name: plant-${SITE}
                labels: {zone: ${EMPTY:-east}, literal: $${SITE}, none: ${UNSET:-}}
                tables:
                  ${TABLE}: {type: basic, columns: [{name: x, type: int}]}
                bus: {b: {protocol: kafka, topic: t, nodes: [${BROKER}, ${SPARE:-two:9092}]}}
                elements: {sp: {image: ${NOT_OURS}}}
                """);

        assertThat(spec.name()).isEqualTo("plant-a: [b] $1");
        assertThat(spec.labels())
                .containsExactly(entry("zone", "east"), entry("literal", "${SITE}"), entry("none", ""));
        assertThat(spec.table("flow")).isPresent();
        assertThat(spec.bus().nodes()).containsExactly("one:9092", "two:9092");
    }

    @Test
    void anEmptyVariableIsUnsetAndAValueIsNeverShown() {
        environment.putAll(Map.of("DATA", "", "SIZE", "hunter2"));

        assertThat(errors(MINIMAL + """
                        mounts: {hdb: {type: local, partition: date, baseURI: "${DATA}/hdb"}}
                        sm: {chunkSize: ${SIZE}}
                        """))
                .containsExactly(
                        "a.yaml:3: mounts.hdb.baseURI: '${DATA}/hdb' needs the environment variable DATA;"
                                + " set it, or write ${DATA:-default}",
                        "a.yaml:4: sm.chunkSize: '${SIZE}' is not a number;"
                                + " write digits, with a point before any fraction");
    }
}
