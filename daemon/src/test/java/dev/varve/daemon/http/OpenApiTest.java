package dev.varve.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Assembly;
import dev.varve.daemon.service.Node;
import dev.varve.daemon.service.NodeServices;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class OpenApiTest {
    @Test
    @SuppressWarnings("unchecked")
    void theDocumentHasEachRouteWithItsRoleAndParameters(@TempDir Path folder) throws IOException {
        List<String> documented = new ArrayList<>();
        try (InputStream in = HttpServer.class.getResourceAsStream("openapi.yaml")) {
            Map<String, Map<String, Map<String, Map<String, Object>>>> document =
                    (Map<String, Map<String, Map<String, Map<String, Object>>>>) new Load(LoadSettings.builder()
                                    .setMaxAliasesForCollections(1_000)
                                    .build())
                            .loadFromInputStream(in);
            document.get("paths")
                    .forEach((path, methods) -> methods.forEach((method, operation) -> documented.add(
                            method.toUpperCase(Locale.ROOT) + " " + path + " " + operation.get("x-role") + " "
                                    + ((List<Map<String, Object>>) operation.getOrDefault("parameters", List.of()))
                                            .stream()
                                                    .filter(parameter ->
                                                            parameter.get("in").equals("query"))
                                                    .map(parameter -> parameter.get("name"))
                                                    .toList())));
        }

        Assembly assembly = Assembly.builder("any", folder)
                .table("any", table -> table.column("any", "long"))
                .build();
        try (NodeServices services = new NodeServices(Node.Setting.ofWriter(assembly, Map.of(), Clock.systemUTC()))) {
            assertThat(Routes.ofDaemon(services, (logger, level) -> {}).all)
                    .filteredOn(route -> !route.path().matches(".*\\.(js|css|svg)"))
                    .map(route -> route.method() + " " + route.path() + " "
                            + (route.role() == null ? null : route.role().word()) + " " + route.parameters())
                    .containsExactlyInAnyOrderElementsOf(documented);
        }
    }
}
