package dev.varve.cli;

import dev.varve.VarveException;
import dev.varve.fault.Fault;

/** How a command ends. */
enum Exit {
    SUCCESS(0),
    FAILURE(1),
    /** The call, its query or its assembly has to change before it can succeed. */
    WRONG_CALL(2);

    private final int code;

    Exit(int code) {
        this.code = code;
    }

    static Exit after(Throwable failure) {
        if (failure instanceof VarveException known) {
            return switch (known.reason()) {
                case REQUEST, ASSEMBLY -> WRONG_CALL;
                default -> FAILURE;
            };
        }
        return failure instanceof Fault fault
                        && (fault.kind() == Fault.Kind.REQUEST || fault.kind() == Fault.Kind.ASSEMBLY)
                ? WRONG_CALL
                : FAILURE;
    }

    int code() {
        return code;
    }
}
