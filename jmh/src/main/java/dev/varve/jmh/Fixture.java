package dev.varve.jmh;

import java.util.ArrayDeque;
import java.util.Deque;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A state that closes what it owns when its trial ends, the newest first. */
@State(Scope.Thread)
public abstract class Fixture {
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    final <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    @TearDown
    public void release() throws Exception {
        while (!owned.isEmpty()) {
            owned.pop().close();
        }
    }

    /** Stops a benchmark that would measure something other than what it is named for. */
    static void require(boolean condition, String expectation) {
        if (!condition) {
            throw new IllegalStateException("expected that " + expectation);
        }
    }
}
