package dev.varve.fault;

/** A request for something that is not there. */
public final class NotFound extends Fault {
    private static final long serialVersionUID = 1;

    public NotFound(String message) {
        super(Kind.REQUEST, message);
    }
}
