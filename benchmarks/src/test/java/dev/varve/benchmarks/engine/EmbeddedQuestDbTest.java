package dev.varve.benchmarks.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedQuestDbTest {
    @Test
    void workersRunFromTheFirstQueryUntilClosed(@TempDir Path folder) throws Exception {
        try (EmbeddedQuestDb questDb = new EmbeddedQuestDb(folder)) {
            assertThat(workers()).isEmpty();
            questDb.compile("SELECT sum(x) FROM long_sequence(10)").call();
            assertThat(workers()).hasSize(Engine.THREADS);
        }
        for (Thread worker : workers()) {
            worker.join(10_000);
        }
        assertThat(workers()).isEmpty();
    }

    private static List<Thread> workers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("worker_"))
                .toList();
    }
}
