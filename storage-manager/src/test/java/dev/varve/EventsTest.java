package dev.varve;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.servers.SetClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventsTest {
    private final List<Event> events = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @Test
    void eachLongOperationStartsMakesProgressAndCompletes() {
        try (Database db = Database.open(Tiered.assembly(folder), new SetClock(Trades.at("20T00:00")), events::add)) {
            Tiered.store(db, 1, 2, 3);
            db.migrate();
            db.delete(Query.from("trade")
                    .between(Trades.at("01T00:00"), Trades.at("01T00:00").plusMillis(3)));
        }

        Map<UUID, List<Event>> operations =
                events.stream().collect(groupingBy(Event::id, LinkedHashMap::new, Collectors.toList()));
        assertThat(operations.values())
                .extracting(steps -> steps.get(0).kind())
                .containsExactly(
                        Event.Kind.RECOVERY, Event.Kind.EOD, Event.Kind.EOI, Event.Kind.MIGRATION, Event.Kind.DELETE);
        assertThat(operations.values()).allSatisfy(steps -> {
            assertThat(steps.stream().map(step -> step.stage().name()).collect(joining(" ")))
                    .matches(
                            steps.get(0).kind() == Event.Kind.RECOVERY
                                    ? "STARTED COMPLETED"
                                    : "STARTED (PROGRESS )+COMPLETED");
            assertThat(steps)
                    .extracting(Event::percent)
                    .isSorted()
                    .doesNotHaveDuplicates()
                    .startsWith(0)
                    .endsWith(100);
        });
        assertThat(events).allMatch(event -> event.timeLeft().isPresent() == (event.stage() == Event.Stage.PROGRESS));
        assertThat(events.get(events.size() - 1).table()).contains("trade");
    }

    @Test
    void aFailureHasItsCauseAndAListenersFailureHarmsNothing() throws IOException {
        Consumer<Event> failing = event -> {
            events.add(event);
            throw new IllegalStateException("from the listener");
        };
        try (Database db = Database.open(Trades.assembly(folder), Clock.systemUTC(), failing)) {
            Trades.append(db, Trades.numbered(0, 10));
            db.endOfInterval();
            Trades.cut(folder.resolve(Trades.files(folder, "segment.meta").get(0)), 10);

            assertThatThrownBy(db::endOfDay).hasMessageContaining("is damaged");
        }

        Event last = events.get(events.size() - 1);
        assertThat(last.stage()).isEqualTo(Event.Stage.FAILED);
        assertThat(last.cause()).hasValueSatisfying(cause -> assertThat(cause).contains("segment.meta is damaged"));
    }
}
