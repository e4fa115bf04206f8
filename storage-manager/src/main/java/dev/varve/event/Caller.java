package dev.varve.event;

import dev.varve.fault.Fault;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Whoever a thread is changing the database for. Long work asks after them, so that nothing is stored for one who has
 * given up.
 */
public final class Caller {
    private static final ThreadLocal<@Nullable BooleanSupplier> HAS_LEFT = new ThreadLocal<>();

    private Caller() {}

    public static int during(BooleanSupplier hasLeft, IntSupplier work) {
        HAS_LEFT.set(hasLeft);
        try {
            return work.getAsInt();
        } finally {
            HAS_LEFT.remove();
        }
    }

    public static void requirePresent() {
        BooleanSupplier hasLeft = HAS_LEFT.get();
        if (hasLeft != null && hasLeft.getAsBoolean()) {
            throw new Fault(Fault.Kind.STATE, "the command was stopped");
        }
    }
}
