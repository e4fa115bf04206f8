package com.example;

import dev.varve.Query;
import dev.varve.testkit.MovableClock;
import dev.varve.testkit.TestDaemon;
import dev.varve.testkit.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PricingTest {
    final MovableClock clock = new MovableClock(Instant.parse("2026-01-05T10:00:00Z"));

    @RegisterExtension
    final TestDatabase db = TestDatabase.of(Path.of("assembly.yaml"));

    @RegisterExtension
    final TestDaemon daemon = TestDaemon.of(Path.of("assembly.yaml")).clock(clock);

    @Test
    void inThisProcess() {
        db.append("trade", "time,sym,size\n2026-01-05T09:00,AAPL,100\n2026-01-05T09:01,AAPL,50");
        db.assertThat(Query.from("trade").groupBy("sym").aggregate("volume", "sum", "size"))
                .hasRows("""
                sym,volume
                AAPL,150
                """);
    }

    @Test
    void acrossAKill() {
        daemon.start().publish("trade", "time,sym,price,size\n2026-01-05T09:00,AAPL,189.5,100");
        daemon.kill();
        daemon.start();
        clock.advance(Duration.ofDays(1));
        daemon.assertThat("{\"table\": \"trade\", \"scope\": {\"tier\": \"hdb\"}}")
                .within(Duration.ofSeconds(30))
                .hasRowCount(1);
    }
}
