package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.soon;
import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.spi.MessageSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Builds the source that the manual shows into a jar, and has it feed a daemon. */
class CustomBusTest extends ServedTest {
    @Test
    void theManualsSourceIsStoredOnceThroughFailuresAndARestart() throws IOException {
        served.environment.put(
                "KXI_RT_LIB",
                Jars.of(folder, MessageSource.class, "Lines", Jars.example("bus.md"))
                        .toString());
        Path feed = folder.resolve("feed.jsonl");
        String assembly =
                Served.TABLES + "bus: {stream: {protocol: custom, properties: {file: '" + feed + "', table: tide}}}";
        Client first = served.start(assembly);
        soon().until(() -> first.ingest().get("cause").asText().contains("feed.jsonl"));

        Files.write(feed, List.of(tide(0), "nonsense", tide(1)));
        soon().until(() -> first.stored() == 2);
        Client second = served.start(assembly);
        Files.write(feed, List.of(tide(2)), StandardOpenOption.APPEND);

        soon().until(() -> second.stored() >= 3);
        assertThat(second.column("tide", "id")).isEqualTo(ids(0, 3));
        assertThat(second.get("/dead-letters").ok()).hasSize(1);
    }

    @Test
    void aMissingOrWrongJarStopsTheStart() throws IOException {
        String assembly = Served.TABLES + "bus: {stream: {protocol: custom}}";

        assertThatThrownBy(() -> served.start(assembly)).hasMessageContaining("KXI_RT_LIB must name");
        served.environment.put(
                "KXI_RT_LIB",
                Files.writeString(folder.resolve("wrong.jar"), "text").toString());
        assertThatThrownBy(() -> served.start(assembly)).hasMessageContaining("META-INF/services");
    }
}
