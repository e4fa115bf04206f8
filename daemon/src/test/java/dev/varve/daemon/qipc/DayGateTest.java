package dev.varve.daemon.qipc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** With next to no patience, a table that would wait fails instead. */
class DayGateTest {
    private static final LocalDate MONDAY = LocalDate.of(2026, 3, 2);

    private final List<LocalDate> told = new ArrayList<>();
    private final DayGate gate = new DayGate(told::add, Duration.ofMillis(1));

    @Test
    void aTableThatJoinsInTheNextDayWaitsForTheOthers() throws IOException {
        DayGate.Lane bars = gate.join("bars", 4);
        DayGate.Lane trade = gate.join("trade", 5);

        assertThatThrownBy(trade::awaitTurn).hasMessageContaining("'bars' has not reached the end of day");
        bars.endDay(MONDAY);
        assertThat(trade.awaitTurn()).isTrue();
        assertThat(told).containsExactly(MONDAY);
    }

    @Test
    void aTableThatJoinsInAnEarlierDayDoesNotEndItAgain() throws IOException {
        gate.join("trade", 4).endDay(MONDAY);
        DayGate.Lane bars = gate.join("bars", 4);

        assertThat(bars.awaitTurn()).isTrue();
        bars.endDay(MONDAY);
        assertThat(told).containsExactly(MONDAY);
    }

    @Test
    void aSubscriptionThatIsReplacedHoldsUpNobodyAndSendsNoMore() throws IOException {
        DayGate.Lane first = gate.join("bars", 4);
        DayGate.Lane trade = gate.join("trade", 4);
        gate.join("bars", 5);
        trade.endDay(MONDAY);

        assertThat(told).containsExactly(MONDAY);
        assertThat(first.awaitTurn()).isFalse();
    }
}
