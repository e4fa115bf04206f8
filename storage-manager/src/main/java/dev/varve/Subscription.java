package dev.varve;

/** A listener's hold on a table or a parameter. Varve implements this, and may add methods. */
public interface Subscription extends AutoCloseable {
    /** Starts no further call of the listener, and does not wait for one that is under way. */
    @Override
    void close();
}
