package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.spec.BusSpec;
import dev.varve.spec.BusSpec.Protocol;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusReaderTest extends AssemblyFixture {
    @Test
    void theSourcePicksTheBus() {
        String buses = MINIMAL + """
                bus:
                  a: {protocol: kafka, topic: flow, nodes: "one:9092, PLAINTEXT://[::1]:9093"}
                  b: {protocol: tp, nodes: [":plant:5010"]}
                """;

        assertThat(spec(buses + "sm: {source: a}").bus())
                .isEqualTo(new BusSpec(
                        "a",
                        Protocol.KAFKA,
                        Map.of("flow", ""),
                        List.of("one:9092", "[::1]:9093"),
                        Map.of(),
                        BusSpec.Share.ALL,
                        false));
        assertThat(spec(buses + "sm: {source: b}").bus())
                .isEqualTo(new BusSpec(
                        "b", Protocol.TP, Map.of(), List.of("plant:5010"), Map.of(), BusSpec.Share.ALL, false));
        assertThat(errors(buses + "sm: {source: c}"))
                .containsExactly("a.yaml:6: sm.source: 'c' is not a bus; the choices are a, b");
        assertThat(errors(buses)).singleElement().asString().contains("source: missing; there are several buses");
    }

    @Test
    void rtBecomesTheBuiltInBusWithANotice() {
        CheckedAssembly assembly = read(MINIMAL + "bus: {a: {protocol: rt, topic: flow, nodes: rt-0}}");

        assertThat(assembly.spec().bus())
                .isEqualTo(new BusSpec(
                        "a", Protocol.BUILTIN, Map.of("flow", ""), List.of(), Map.of(), BusSpec.Share.ALL, false));
        assertThat(assembly.notices()).anyMatch(notice -> notice.contains("rt is proprietary"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            topic: flow                                 | protocol: missing
            protocol: kafak                             | protocol: 'kafak' is not a protocol; did you mean 'kafka'?
            protocol: kafka, nodes: "a:1"               | topic: missing
            protocol: tp                                | nodes: missing
            protocol: tp, nodes: "a:70000"              | nodes: not an address
            protocol: tp, nodes: ":a:5010:me:hunter2"   | nodes: not an address
            """)
    void aMistakeInABusIsOneError(String bus, String message) {
        assertThat(errors(MINIMAL + "bus: {a: {" + bus + "}}"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: bus.a." + message)
                .doesNotContain("hunter2");
    }
}
