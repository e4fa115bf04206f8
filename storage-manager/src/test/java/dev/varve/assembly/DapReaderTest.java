package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.spec.DapInstance;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DapReaderTest extends AssemblyFixture {
    @ParameterizedTest
    @ValueSource(strings = {"dap", "daps", "da"})
    void instancesNameTheirMounts(String key) {
        String instances = "{instances: {now: {mountName: rdb}, past: {mountList: [idb, hdb]}}}";

        assertThat(spec(MINIMAL + "elements: {" + key + ": " + instances + "}").dapInstances())
                .containsExactly(
                        new DapInstance("now", List.of("rdb")), new DapInstance("past", List.of("idb", "hdb")));
    }

    @Test
    void aLoneInstanceNeedsNoName() {
        assertThat(spec(MINIMAL + "elements: {dap: {mountList: hdb}}").dapInstances())
                .containsExactly(new DapInstance("dap", List.of("hdb")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            size: 2                          | mountName: missing
            mountName: archive               | mountName: 'archive' is not a mount
            mountName: rdb, mountList: [hdb] | mountList: means the same as 'mountName'
            """)
    void aMistakeInAnInstanceIsOneError(String instance, String message) {
        assertThat(errors(MINIMAL + "daps: {instances: {a: {" + instance + "}}}"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:3: daps.instances.a." + message);
    }
}
