package dev.varve.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoundedLogTest {
    @TempDir
    private Path folder;

    @Test
    void keepsTheLatestWithinItsBound() throws IOException {
        BoundedLog log = new BoundedLog(new LocalDisk(), folder, "log", 200);
        IntStream.range(100, 200).forEach(n -> log.add(Map.of("n", n)));

        assertThat(Files.size(folder.resolve("log.jsonl")) + Files.size(folder.resolve("log.old.jsonl")))
                .isBetween(100L, 200L);
        assertThat(log.last(125))
                .map(record -> record.get("n"))
                .containsExactlyElementsOf(IntStream.range(188, 200).boxed().toList());
    }

    @Test
    void aTornLineSpoilsNoOther() throws IOException {
        Files.writeString(folder.resolve("log.jsonl"), "{\"n\":1}\n{\"n\":");
        BoundedLog log = new BoundedLog(new LocalDisk(), folder, "log", 200);
        log.add(Map.of("n", "a\nb"));

        assertThat(log.last(200)).containsExactly(Map.of("n", 1), Map.of("n", "a\nb"));
    }
}
