package dev.varve.daemon.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RoomTest {
    private static final int MEBIBYTE = 1 << 20;

    @Test
    @Timeout(20)
    void claimsThatEachHoldSomeAndNeedMoreAllFinishInTurn() throws Exception {
        Room room = new Room(4L * MEBIBYTE);
        CyclicBarrier allHoldSome = new CyclicBarrier(4);
        AtomicInteger past = new AtomicInteger();
        ExecutorService threads = Executors.newCachedThreadPool();
        Callable<Integer> sender = () -> {
            try (Room.Claim claim = room.claim()) {
                claim.add(MEBIBYTE);
                allHoldSome.await();
                claim.add(8L * MEBIBYTE);
                int together = past.incrementAndGet();
                room.claim().add(100);
                past.decrementAndGet();
                return together;
            }
        };

        assertThat(threads.invokeAll(Collections.nCopies(4, sender)))
                .map(Future::get)
                .containsOnly(1);
        threads.shutdown();
    }
}
