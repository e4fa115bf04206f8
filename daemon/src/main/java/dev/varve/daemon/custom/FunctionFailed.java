package dev.varve.daemon.custom;

import static java.util.Objects.requireNonNull;

import dev.varve.VarveException;
import dev.varve.fault.Fault;
import dev.varve.spi.Result;
import java.util.function.Function;

/** A user's function has thrown, or has broken its contract. */
public final class FunctionFailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    FunctionFailed(String name, Throwable cause) {
        super(name + " failed: " + cause, cause);
    }

    /** Runs a function. Varve's own failures pass through it as they are. */
    static <C> Result guard(String name, Function<C, Result> function, C call) {
        try {
            return requireNonNull(function.apply(call), "it returned null");
        } catch (VarveException e) {
            throw e.getCause() instanceof Fault fault ? fault : new FunctionFailed(name, e);
        } catch (Fault fault) {
            throw fault;
        } catch (IllegalArgumentException e) {
            throw new Fault(Fault.Kind.REQUEST, name + ": " + e.getMessage(), e);
        } catch (Exception | LinkageError | StackOverflowError | AssertionError e) {
            throw new FunctionFailed(name, e);
        }
    }

    static FunctionFailed foreign(String name) {
        return new FunctionFailed(name, new IllegalStateException("its result did not come from its call"));
    }
}
