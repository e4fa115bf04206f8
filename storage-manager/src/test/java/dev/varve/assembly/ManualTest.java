package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest extends AssemblyFixture {
    private static String manual() throws IOException {
        return Files.readString(Path.of(System.getProperty("varve.checkout", ".."), "docs", "assembly.md"));
    }

    @Test
    void everyExampleIsValidWithoutWarnings() throws IOException {
        List<String> examples = Pattern.compile("(?s)```yaml\\R(.*?)```")
                .matcher(manual())
                .results()
                .map(example -> example.group(1))
                .toList();

        assertThat(examples)
                .isNotEmpty()
                .allSatisfy(yaml -> assertThat(warnings(yaml)).isEmpty());
    }

    @Test
    void everyKeyWithAnEffectIsDescribed() throws IOException {
        Stream<Keys> sections = Stream.of(
                Keys.TOP,
                Keys.TABLE,
                Keys.COLUMN,
                Keys.MOUNT,
                Keys.BUS,
                Keys.SM,
                Keys.JOURNAL,
                Keys.TIER,
                Keys.SCHEDULE,
                Keys.RETAIN,
                Keys.COMPRESSION,
                Keys.INVENTORY,
                Keys.DAP);

        assertThat(manual())
                .contains(sections.flatMap(keys -> keys.used().stream())
                        .map(key -> key + "`")
                        .toList());
    }
}
