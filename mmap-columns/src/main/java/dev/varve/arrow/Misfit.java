package dev.varve.arrow;

/** A value or a type that does not fit, thrown by code that does not know its row or column. */
public final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Misfit(String reason) {
        super(reason, null, false, false);
    }
}
