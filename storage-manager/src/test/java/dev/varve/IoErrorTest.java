package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.fault.Fault;
import dev.varve.work.Workers;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Fails each operation of a {@link Story}: a share of them by default, and with {@code -Dvarve.crashes=1} every one.
 */
@ExtendWith(NoLeaks.class)
class IoErrorTest {
    private static final int STEPS_AFTER = 3;

    enum Trouble {
        FULL("No space left on device", "create", "createFolder", "write", "rename", "link"),
        SYNC("Input/output error", "sync", "syncFolder"),
        REMOVAL("Read-only file system", "delete", "truncate");

        private final String cause;
        private final String operations;

        Trouble(String cause, String... operations) {
            this.cause = cause;
            this.operations = String.join("|", operations);
        }
    }

    @ParameterizedTest
    @CsvSource({"FULL,1", "FULL,1000000", "SYNC,1", "SYNC,1000000", "REMOVAL,1", "REMOVAL,1000000"})
    void whicheverOperationFailsReadsGoOnAndNothingAcknowledgedIsLost(Trouble trouble, int failures) {
        int operations = run(trouble, Integer.MAX_VALUE, 0);
        Random random = new Random(Long.getLong("varve.seed", 1) + failures);
        List<Integer> chosen = IntStream.range(0, operations)
                .filter(first -> Integer.getInteger("varve.crashes", 0) > 0 || random.nextInt(operations) < 12)
                .boxed()
                .toList();

        Workers.REQUESTS.atMost(Workers.ALL_CORES.threads()).forEach(chosen, first -> run(trouble, first, failures));
        System.out.println(chosen.size() + " failures: " + trouble + " " + (failures == 1 ? "once" : "for good"));
        assertThat(operations).isGreaterThan(100);
    }

    /**
     * The database is opened again without a restart of the machine, and the power fails only after that. Returns the
     * count of operations.
     */
    private static int run(Trouble trouble, int first, int failures) {
        SimulatedDisk disk = new SimulatedDisk();
        Story story = new Story(disk, "fsync");
        AtomicInteger count = new AtomicInteger();
        AtomicReference<String> failed = new AtomicReference<>();
        disk.hook = (operation, path) -> {
            long since = operation.matches(trouble.operations) ? (long) count.getAndIncrement() - first : -1;
            if (since >= 0 && since < failures) {
                failed.compareAndSet(
                        null, operation + " " + path + " in " + story.promise().step());
                throw Fault.io(operation, path, new IOException(trouble.cause));
            }
        };
        try {
            for (int left = STEPS_AFTER; left > 0 && story.hasNext(); left -= failed.get() == null ? 0 : 1) {
                tolerating(trouble, story::runNext);
                if (story.database() == null) {
                    break;
                }
                if (failed.get() != null) {
                    assertThat(Ledger.of(story.database(), 0))
                            .isIn(story.promise().primary().stream()
                                    .map(ledger -> ledger.at(0))
                                    .toList());
                }
            }
            tolerating(trouble, story::close);
            disk.hook = (operation, path) -> {};
            Autopsy autopsy = new Autopsy(story.promise(), new Random(first));
            autopsy.checkPrimary(autopsy.powerLoss(disk));
            if (story.promise().step().endsWith("replication")
                    || String.valueOf(failed.get()).contains("replica")) {
                autopsy.checkReplica(disk.copy());
            }
            autopsy.checkPrimary(disk);
            return count.get();
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError("after failing " + failed + ": " + e.getMessage(), e);
        }
    }

    private static void tolerating(Trouble trouble, Runnable step) {
        try {
            step.run();
        } catch (VarveException | Fault e) {
            assertThat(e.getMessage()).matches("(?s).*(" + trouble.cause + "|has no snapshot).*");
        }
    }
}
