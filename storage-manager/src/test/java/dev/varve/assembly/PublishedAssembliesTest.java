package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.policy.StoragePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that KX publishes. They are not part of the project, so these tests run only where they are at hand. */
class PublishedAssembliesTest extends AssemblyFixture {
    private static final Path CHECKOUT = Path.of(System.getProperty("varve.checkout", "."));
    private static final Path PUBLISHED = CHECKOUT.resolve("../shared/data/assemblies");

    private static Path published(String name) {
        Path file = PUBLISHED.resolve("KxSystems+kx-sdk-reference-architectures+" + name + "-assembly.yaml");
        assumeTrue(Files.exists(file), () -> file + " is not there");
        return file;
    }

    @Test
    void theDockerExampleIsValid() {
        CheckedAssembly assembly = read(published("docker-kxi-ingest-persist"));
        StoragePolicy policy = assembly.spec().policy();

        assertThat(assembly.warnings()).isEmpty();
        assertThat(assembly.spec().tables().get(0).columns()).hasSize(13);
        assertThat(policy.schedule().snap()).isEqualTo(LocalTime.of(1, 35));
        assertThat(policy.dateTiers())
                .map(tier -> policy.ageLimit(tier).toDays())
                .containsExactly(2L, 37L, 127L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kxCharts-kxi-db", "kxi-db-exch", "kxi-db-tenant"})
    void aChartIsNamedAsATemplateAndIsValidOnceRendered(String name) throws IOException {
        Path chart = published(name);

        assertThat(errors(() -> read(chart))).singleElement().asString().contains("unrendered Helm template");
        assertThat(warnings(Files.readString(chart).replaceAll("\\{\\{.*?}}", "x")))
                .singleElement()
                .asString()
                .contains("is not outside the mount's baseURI");
    }
}
