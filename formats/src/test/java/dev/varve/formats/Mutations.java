package dev.varve.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.fault.Fault;
import dev.varve.formats.input.TableRows;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.Random;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.types.pojo.Schema;

/** Damages a file at random, and holds that each reading of it ends well. */
public final class Mutations {
    private static final long MOST_ALLOCATED = 64 << 20;
    private static final byte[] EXTREMES = {0, 1, 0x7f, (byte) 0x80, (byte) 0xff, '"', '{', '[', '\\', '\n'};

    private Mutations() {}

    /** Returns how many of the mutants were refused. */
    public static int refusals(Schema schema, byte[] file, int rounds, Random random) {
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            byte[] mutant =
                    Arrays.copyOf(file, random.nextInt(10) == 0 ? 1 + random.nextInt(file.length) : file.length);
            for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
                int at = random.nextInt(mutant.length);
                byte value = random.nextBoolean() ? (byte) random.nextInt() : EXTREMES[random.nextInt(EXTREMES.length)];
                Arrays.fill(mutant, at, Math.min(mutant.length, at + (random.nextInt(4) == 0 ? 4 : 1)), value);
            }
            long before = allocated();
            refused += isRefused(schema, mutant) ? 1 : 0;
            assertThat(allocated() - before).isLessThan(MOST_ALLOCATED);
        }
        return refused;
    }

    /** With rejects, so that every value is looked at and every bad row printed. */
    private static boolean isRefused(Schema schema, byte[] file) {
        Tables.Kept rejects = new Tables.Kept();
        try (BufferAllocator allocator = new RootAllocator(MOST_ALLOCATED);
                TableRows rows = Tables.open(Tables.target(schema), file, rejects, allocator)) {
            while (rows.loadNextBatch()) {
                assertThat(rows.place(OptionalLong.empty())).startsWith("in");
            }
            return !rejects.rows.isEmpty();
        } catch (Fault fault) {
            assertThat(fault.getMessage())
                    .matches("(?s)(cannot read |there are no data files in )?in\\P{Cc}{0,1500}")
                    .doesNotContain("Exception");
            return true;
        }
    }

    private static long allocated() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .sum();
    }
}
