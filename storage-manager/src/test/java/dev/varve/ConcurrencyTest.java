package dev.varve;

import static dev.varve.Trades.append;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.rowsByTier;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.varve.engine.Reader;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.ObjectClients;
import dev.varve.store.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
@Timeout(120)
class ConcurrencyTest {
    private static final Query TOTALS =
            Query.from("trade").aggregate("n", "count").aggregate("sum", "sum", "size");

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @TempDir
    Path folder;

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    /** Sizes count up from zero, so a count and a sum agree only if each row of a prefix is seen exactly once. */
    @Test
    void readersBesideWritedownSeeEachRowOnce() throws Exception {
        Assembly assembly = tuned(folder).streamBudget(256 << 10).build();
        AtomicLong acknowledged = new AtomicLong();
        AtomicInteger days = new AtomicInteger();
        AtomicInteger reads = new AtomicInteger();
        AtomicBoolean done = new AtomicBoolean();
        try (Database db = Database.open(assembly);
                Database follower = Database.openReadOnly(assembly)) {
            Consumer<Database> check = from -> {
                long before = acknowledged.get();
                List<Object> totals = Batches.read(from, TOTALS).get(0);
                long count = (Long) totals.get(0);
                assertThat(count).isGreaterThanOrEqualTo(before);
                assertThat(count % 50).as("whole batches").isZero();
                assertThat(totals.get(1)).isEqualTo(count * (count - 1) / 2);
                reads.incrementAndGet();
            };
            List<Future<?>> others = Stream.<Runnable>of(
                            () -> check.accept(db),
                            () -> check.accept(follower),
                            () -> assertThat(Database.verify(assembly).problems())
                                    .isEmpty(),
                            db::endOfInterval,
                            () -> {
                                db.endOfDay();
                                days.incrementAndGet();
                            })
                    .<Future<?>>map(step -> threads.submit(() -> {
                        while (!done.get()) {
                            step.run();
                        }
                    }))
                    .toList();
            while ((acknowledged.get() < 15_000 || days.get() < 30 || reads.get() < 300)
                    && others.stream().noneMatch(Future::isDone)) {
                append(db, numbered(acknowledged.get(), 50));
                acknowledged.addAndGet(50);
            }
            done.set(true);
            for (Future<?> other : others) {
                other.get();
            }
            assertThat(sizes(follower)).isEqualTo(upTo(acknowledged.get()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/idb/data/", "/hdb/data/"})
    void appendsAndQueriesGoOnWhileSegmentsAreWritten(String stalled) throws Exception {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = disk.open(assembly(folder))) {
            append(db, numbered(0, 10));
            Gate gate = new Gate();
            disk.hook =
                    (operation, path) -> gate.holdIf(path.toString().contains(stalled) && operation.equals("create"));
            Future<?> endOfDay = threads.submit(db::endOfDay);
            gate.awaitArrival();
            append(db, numbered(10, 10));
            if (stalled.equals("/hdb/data/")) {
                db.endOfInterval();
            }
            assertThat(sizes(db)).isEqualTo(upTo(20));
            gate.open();
            endOfDay.get();
            assertThat(rowsByTier(db).get(2)).isEqualTo(10);
            assertThat(sizes(db)).isEqualTo(upTo(20));
        }
    }

    @Test
    void batchesThatArriveDuringOneSyncShareTheNextAndAreHiddenUntilIt() throws Exception {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = disk.open(assembly(folder))) {
            append(db, numbered(0, 1));
            Gate gate = new Gate();
            AtomicInteger writes = new AtomicInteger();
            AtomicInteger syncs = new AtomicInteger();
            disk.hook = (operation, path) -> {
                (operation.equals("sync") ? syncs : writes).incrementAndGet();
                gate.holdIf(operation.equals("sync"));
            };
            List<Future<?>> appends = new ArrayList<>();
            appends.add(threads.submit(() -> append(db, numbered(1, 1))));
            gate.awaitArrival();
            IntStream.range(2, 10).forEach(n -> appends.add(threads.submit(() -> append(db, numbered(n, 1)))));
            await().until(() -> writes.get() == 9);
            assertThat(sizes(db)).isEqualTo(upTo(1));
            gate.open();
            for (Future<?> append : appends) {
                append.get();
            }
            assertThat(syncs.get()).isBetween(2, 3);
            assertThat(sizes(db)).isEqualTo(upTo(10));
        }
    }

    @Test
    void writersWaitWhenTheDiskCannotKeepUp() throws Exception {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = disk.open(tuned(folder).streamBudget(256 << 10).build())) {
            Gate gate = new Gate();
            disk.hook = (operation, path) -> gate.holdIf(path.toString().endsWith(".arrow"));
            Future<?> writer =
                    threads.submit(() -> IntStream.range(0, 40).forEach(b -> append(db, numbered(b * 1000L, 1000))));
            gate.awaitArrival();
            await().during(Duration.ofMillis(500))
                    .until(() -> !writer.isDone() && rowsByTier(db).get(0) < 12_000);
            gate.open();
            writer.get();
            assertThat(sizes(db)).isEqualTo(upTo(40_000));
        }
    }

    @Test
    void anInterruptedCallerClosesNothingThatOthersUse() {
        try (Database db = Database.open(assembly(folder))) {
            Thread.currentThread().interrupt();
            try {
                append(db, numbered(0, 5));
                db.endOfDay();
                append(db, numbered(5, 5));
                assertThat(sizes(db)).isEqualTo(upTo(10));
            } finally {
                assertThat(Thread.interrupted()).isTrue();
            }
            append(db, numbered(10, 5));
            assertThat(sizes(db)).isEqualTo(upTo(15));
        }
    }

    @Test
    void aResultOutlivesItsDatabaseAndItsFiles() throws IOException {
        Database db = Database.open(assembly(folder));
        append(db, numbered(0, 100));
        db.endOfInterval();
        try (ArrowReader reader = db.query(Query.from("trade").select("size"), Batches.ALLOCATOR);
                BigIntVector kept = new BigIntVector("kept", Batches.ALLOCATOR)) {
            assertThat(reader.loadNextBatch()).isTrue();
            reader.getVectorSchemaRoot().getVector(0).makeTransferPair(kept).transfer();
            assertThat(reader.loadNextBatch()).isFalse();
            db.endOfDay();
            db.close();
            assertThat(IntStream.range(0, 100).mapToLong(kept::get).sum()).isEqualTo(4950);
        }
        assertThatThrownBy(() -> sizes(db)).hasMessage("the database is closed");
        assertThatThrownBy(db::endOfDay).hasMessage("the database is closed");
    }

    private static final class Gate {
        private final CompletableFuture<Boolean> arrived = new CompletableFuture<>();
        private final CompletableFuture<Boolean> opened = new CompletableFuture<>();

        void holdIf(boolean hold) {
            if (hold) {
                arrived.complete(true);
                opened.join();
            }
        }

        void awaitArrival() {
            arrived.join();
        }

        void open() {
            opened.complete(true);
        }
    }

    @Test
    void aReaderThatHasReadAWholeJournalFileMayFindItDeleted() {
        WatchedDisk disk = new WatchedDisk();
        try (Database db = Database.open(Trades.assembly(folder))) {
            Trades.append(db, Trades.numbered(0, 1));
            AssemblySpec spec = Trades.assembly(folder).spec();
            try (Reader follower =
                    new Reader(spec, disk, new ObjectClients(spec.objectAccess(), disk), Clock.systemUTC())) {
                disk.beforeList = journal -> {
                    disk.beforeList = other -> {};
                    db.endOfInterval();
                    Trades.append(db, Trades.numbered(1, 2));
                };
                try (Snapshot snapshot = follower.snapshot()) {
                    assertThat(snapshot.streamRows()).isEqualTo(2);
                }
            }
        }
    }
}
