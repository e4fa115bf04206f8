package dev.varve.change;

import dev.varve.fault.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Lends answers for the length of a call, during which a borrower may stop anywhere and close nothing. For one thread.
 */
public final class Lending implements AutoCloseable {
    private final List<Runnable> closers = new ArrayList<>();
    private boolean closed;

    /** Makes something that is closed with this, if it is not before. */
    public <T> T lend(Supplier<T> opening, Consumer<T> closing) {
        if (closed) {
            throw new Fault(Fault.Kind.STATE, "these rows can be read only during the call that was given them");
        }
        T lent = opening.get();
        closers.add(() -> closing.accept(lent));
        return lent;
    }

    @Override
    public void close() {
        closed = true;
        closers.forEach(Runnable::run);
    }

    /** News that is on loan. */
    public record Lent(News news, Lending lending) {}
}
