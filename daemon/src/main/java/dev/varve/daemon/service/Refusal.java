package dev.varve.daemon.service;

import dev.varve.VarveException;
import dev.varve.daemon.access.Denied;
import dev.varve.daemon.custom.FunctionFailed;
import dev.varve.fault.Fault;
import dev.varve.fault.NotFound;
import dev.varve.objects.remote.Refusal.Kind;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request that is turned down, with the HTTP status that says why. Any failure can be put in these terms. */
public class Refusal extends Fault {
    public static final int BAD_REQUEST = 400;
    public static final int UNAUTHORIZED = 401;
    public static final int FORBIDDEN = 403;
    public static final int NOT_FOUND = 404;
    public static final int TIMEOUT = 408;
    public static final int CONFLICT = 409;
    public static final int TOO_LARGE = 413;
    public static final int WRONG_MEDIA = 415;
    public static final int FAILED = 500;
    public static final int UNAVAILABLE = 503;

    private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);
    private static final long serialVersionUID = 1;

    private final int status;

    public Refusal(int status, String cause) {
        super(Kind.REQUEST, cause);
        this.status = status;
    }

    public static Refusal stopping() {
        return new Refusal(UNAVAILABLE, "the daemon is stopping");
    }

    /** What is not the client's fault is also logged. */
    public static Refusal of(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof Denied denied) {
            return new Refusal(denied.isKnownClient() ? FORBIDDEN : UNAUTHORIZED, String.valueOf(denied.getMessage()));
        }
        if (failure instanceof VarveException && failure.getCause() instanceof Fault fault) {
            return of(fault);
        }
        if (failure instanceof NotFound) {
            return new Refusal(NOT_FOUND, String.valueOf(failure.getMessage()));
        }
        if (!(failure instanceof Fault fault)) {
            LOG.error("a request failed", failure);
            return new Refusal(
                    FAILED,
                    failure instanceof FunctionFailed
                            ? String.valueOf(failure.getMessage())
                            : "internal error: " + failure);
        }
        int status = switch (fault.kind()) {
            case INPUT, REQUEST -> BAD_REQUEST;
            case IO, STATE, LOCKED -> UNAVAILABLE;
            default -> FAILED;
        };
        if (status != BAD_REQUEST) {
            LOG.warn("a request failed: {}", fault.getMessage());
        }
        return new Refusal(status, String.valueOf(fault.getMessage()));
    }

    public int status() {
        return status;
    }

    public String cause() {
        return String.valueOf(getMessage());
    }
}
