package dev.varve.integration;

import static dev.varve.integration.Served.tide;
import static org.assertj.core.api.Assertions.assertThat;

import com.kx.c;
import dev.varve.testkit.TestDaemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * 64 publishers and 8 readers, half over each protocol, while intervals and days end. It runs for {@code varve.soak}
 * seconds.
 */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "varve.soak", matches = "\\d+", disabledReason = "it takes minutes")
class SoakTest {
    private static final int PUBLISHERS = 64;
    private static final int READERS = 8;
    private static final int BATCH_ROWS = 20;
    private static final int RECONNECT_EVERY = 200;
    private static final Duration DAY = Duration.ofSeconds(10);

    private final AtomicLong acknowledged = new AtomicLong();
    private volatile boolean ending;
    private volatile LocalDate today = LocalDate.parse("2026-01-01");

    private interface Work {
        void run(int worker, TestDaemon daemon) throws Exception;
    }

    @Test
    void whatTheDaemonHoldsStaysFlat(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("assembly.yaml"), Served.TABLES + """
                mounts:
                  idb: {type: local, partition: ordinal, baseURI: db/idb}
                  hdb: {type: local, partition: date, baseURI: db/hdb}
                elements: {sm: {tiers: [{name: idb, mount: idb, schedule: {freq: 2 seconds}}]}}
                """);
        ExecutorService threads = Executors.newCachedThreadPool();
        // A heap of one size, touched at the start, leaves any growth of resident memory to what lies outside it.
        try (TestDaemon daemon = TestDaemon.in(folder)
                .environment(Map.of("JAVA_TOOL_OPTIONS", "-Xms512m -Xmx512m -XX:+AlwaysPreTouch"))
                .start()) {
            List<Future<?>> workers = new ArrayList<>();
            for (int worker = 0; worker < PUBLISHERS + READERS; worker++) {
                int number = worker;
                Work work = worker < PUBLISHERS ? this::publish : this::read;
                workers.add(threads.submit(() -> {
                    work.run(number, daemon);
                    return true;
                }));
            }
            List<Map<String, Long>> samples = new ArrayList<>();
            for (long day = 0; day < Long.getLong("varve.soak") / DAY.toSeconds(); day++) {
                LockSupport.parkNanos(DAY.toNanos());
                today = today.plusDays(1);
                Client.of(daemon).post("/eod").ok();
                samples.add(sample(daemon));
                System.out.println(acknowledged + " rows " + samples.get(samples.size() - 1));
            }
            ending = true;
            for (Future<?> worker : workers) {
                worker.get();
            }

            assertThat(Client.of(daemon).stored()).isEqualTo(acknowledged.get());
            int third = samples.size() / 3;
            samples.get(0)
                    .keySet()
                    .forEach(what -> assertThat(median(samples.subList(2 * third, samples.size()), what))
                            .as(what)
                            .isLessThanOrEqualTo(median(samples.subList(third, 2 * third), what) * 11 / 10 + 4));
        } finally {
            threads.shutdownNow();
        }
    }

    private void publish(int worker, TestDaemon daemon) throws Exception {
        for (long seq = 0; !ending; ) {
            c q = new c("127.0.0.1", daemon.qPort());
            for (int batch = 0; batch < RECONNECT_EVERY && !ending; batch++) {
                if (worker % 2 == 0) {
                    Client.of(daemon)
                            .post(
                                    "/publish/tide?publisher=" + worker + "&seq=" + seq++,
                                    tide(today + "T10:00", seq).repeat(BATCH_ROWS))
                            .ok();
                } else {
                    Object[] columns = Kdb.columns(0, BATCH_ROWS);
                    columns[0] = Collections.nCopies(BATCH_ROWS, Instant.parse(today + "T10:00:00Z"))
                            .toArray(Instant[]::new);
                    q.k(".u.upd", "tide", columns);
                }
                acknowledged.addAndGet(BATCH_ROWS);
            }
            q.close();
        }
    }

    private void read(int worker, TestDaemon daemon) throws Exception {
        while (!ending) {
            if (worker % 2 == 0) {
                long least = acknowledged.get();
                assertThat(Client.of(daemon)
                                .rows("{'table':'tide','agg':[['n','count','id']]}")
                                .at("/0/n")
                                .asLong())
                        .isGreaterThanOrEqualTo(least);
            } else {
                c q = new c("127.0.0.1", daemon.qPort());
                Kdb.query(q, "table", "tide", "startTS", today.minusDays(1), "groupBy", "gauge", "agg", new Object[] {
                    new String[] {"top", "max", "id"}
                });
                q.close();
            }
        }
    }

    private static Map<String, Long> sample(TestDaemon daemon) throws IOException {
        Path process = Path.of("/proc", Long.toString(daemon.process().pid()));
        String status = Files.readString(process.resolve("status"));
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            return new TreeMap<>(Map.of(
                    "MiB",
                    field(status, "RssAnon") / 1024,
                    "threads",
                    field(status, "Threads"),
                    "descriptors",
                    descriptors.count(),
                    "mappings",
                    (long) Files.readAllLines(process.resolve("maps")).size()));
        }
    }

    private static long field(String status, String name) {
        return Long.parseLong(status.replaceFirst("(?s).*" + name + ":\\s*(\\d+).*", "$1"));
    }

    private static long median(List<Map<String, Long>> samples, String what) {
        return samples.stream()
                .map(sample -> sample.get(what))
                .sorted()
                .toList()
                .get(samples.size() / 2);
    }
}
