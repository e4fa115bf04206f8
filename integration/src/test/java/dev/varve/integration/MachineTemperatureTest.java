package dev.varve.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A public series from the Numenta Anomaly Benchmark. Every command is a new process, and so reopens the database. */
class MachineTemperatureTest {
    private static final Path SERIES = Child.CHECKOUT.resolve("../shared/data/series/nab_machine_temperature.csv");
    private static final int ROWS = 22_695;

    @TempDir
    private Path folder;

    @Test
    void isTheSameInEveryTier() throws Exception {
        assumeTrue(Files.exists(SERIES), () -> SERIES + " is absent");
        Files.writeString(folder.resolve("assembly.yaml"), """
                name: plant
                tables:
                  reading:
                    prtnCol: timestamp
                    columns: [{name: timestamp, type: timestamp}, {name: value, type: float}]
                """);

        Child.varve(folder, "append", "reading", SERIES.toString()).output();
        assertHeldBy("rdb");
        Child.varve(folder, "eoi").output();
        assertHeldBy("idb");
        Child.varve(folder, "eod").output();
        assertHeldBy("hdb");
        Child.varve(folder, "eod").output();
        assertHeldBy("hdb");
        assertThat(Child.varve(folder, "verify").output()).contains("80 segments");
    }

    private void assertHeldBy(String tier) throws IOException, InterruptedException {
        String daily = "query reading --bucket 1d --select count(),sum(value) --format csv";
        List<String[]> dates = Child.varve(folder, daily.split(" "))
                .output()
                .lines()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
        assertThat(dates).hasSize(80);
        assertThat(dates.stream().mapToLong(date -> Long.parseLong(date[1])).sum())
                .isEqualTo(ROWS);
        assertThat(dates.stream()
                        .mapToDouble(date -> Double.parseDouble(date[2]))
                        .sum())
                .isCloseTo(1950101.87689, within(5e-6));
        try (Database database = Database.openReadOnly(folder.resolve("assembly.yaml"))) {
            assertThat(database.status().tiers())
                    .allSatisfy(each ->
                            assertThat(each.rows()).isEqualTo(each.name().equals(tier) ? ROWS : 0));
        }
    }
}
