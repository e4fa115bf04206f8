package dev.varve;

import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import java.util.function.Supplier;

/** Turns the internals' faults into the exceptions of the public API. */
final class Failures {
    private Failures() {}

    static <T> T call(Supplier<T> action) {
        try {
            return action.get();
        } catch (Fault fault) {
            throw translate(fault);
        }
    }

    static void run(Runnable action) {
        try {
            action.run();
        } catch (Fault fault) {
            throw translate(fault);
        }
    }

    static VarveException translate(Fault fault) {
        if (fault instanceof BadValue bad) {
            return new RejectedBatchException(bad);
        }
        return new VarveException(
                VarveException.Reason.valueOf(fault.kind().name()), String.valueOf(fault.getMessage()), fault);
    }
}
