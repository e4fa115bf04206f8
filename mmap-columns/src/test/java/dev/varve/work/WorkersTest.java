package dev.varve.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void nestedCallsFinishThoughThePoolIsFull() {
        AtomicInteger done = new AtomicInteger();
        Workers many = new Workers(64);
        many.run(64, (worker, outer) -> many.run(64, (helper, inner) -> done.incrementAndGet()));
        assertThat(done).hasValue(64 * 64);
    }

    @Test
    void theFirstTasksFailureIsTheOneThrown() {
        assertThatThrownBy(() -> new Workers(4).run(1000, (worker, index) -> {
                    if (index >= 10) {
                        throw new IllegalStateException("task " + index);
                    }
                }))
                .hasMessage("task 10");
    }
}
