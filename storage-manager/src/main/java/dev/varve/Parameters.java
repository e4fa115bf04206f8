package dev.varve;

import dev.varve.parameter.Edition;
import dev.varve.parameter.ParameterStore;
import dev.varve.parameter.Watcher;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A database's named, versioned tables of settings. Changes are durable on return, and need its writer. Thread-safe.
 *
 * <pre>{@code
 * parameters.define("limits", Map.of("desk", "symbol", "most", "long"), List.of(Map.of("desk", "fx", "most", 100)));
 * parameters.edit("limits", "london", List.of(Map.of("desk", "fx", "most", 250)));
 * parameters.get("limits", "paris").rows();    // DEFAULT's
 * }</pre>
 */
public final class Parameters {
    private final ParameterStore store;

    Parameters(ParameterStore store) {
        this.store = store;
    }

    public List<String> names() {
        return Failures.call(store::names);
    }

    /** An override, or {@code DEFAULT} if there is none of that name. */
    public Parameter get(String name, String override) {
        return of(() -> store.get(name, override, OptionalLong.empty()));
    }

    /** As {@link #get(String, String)} would have given it just after a change. */
    public Parameter get(String name, String override, long version) {
        return of(() -> store.get(name, override, OptionalLong.of(version)));
    }

    /** Those that there are now, starting with {@code DEFAULT}. */
    public List<String> overrides(String name) {
        return Failures.call(() -> store.overrides(name));
    }

    /** Every change, oldest first. */
    public List<Parameter> history(String name) {
        return Failures.call(
                () -> store.history(name).stream().map(Parameter::new).toList());
    }

    /**
     * Makes a parameter, or replaces its {@code DEFAULT}. Its columns can change only while it has no other override.
     *
     * @param columns each one's type as an assembly names it, by the column's name. They keep the map's order.
     * @param rows values by their columns' names, as objects or as text. A column that is left out is null.
     */
    public Parameter define(String name, Map<String, String> columns, List<? extends Map<String, ?>> rows) {
        return of(() -> store.define(name, Edition.typesOf(columns), rows));
    }

    /** Replaces all of an override's rows, making it if need be. */
    public Parameter edit(String name, String override, List<? extends Map<String, ?>> rows) {
        return of(() -> store.edit(name, override, rows));
    }

    /** To delete {@code DEFAULT}, which must be the last, is to delete the parameter. Its history stays. */
    public Parameter delete(String name, String override) {
        return of(() -> store.delete(name, override));
    }

    /**
     * Calls a listener with what {@link #get(String, String)} gives, at once and whenever that changes, on a thread of
     * its own.
     */
    public Subscription subscribe(String name, String override, Consumer<Parameter> listener) {
        return listen(name, () -> List.of(override), listener);
    }

    /** Calls a listener with each override at once, and then with every change, on a thread of its own. */
    public Subscription subscribeToAll(String name, Consumer<Parameter> listener) {
        return listen(name, null, listener);
    }

    /** Calls the parameter's listeners again as when they subscribed. It makes no version. */
    public void republish(String name) {
        Failures.run(() -> store.republish(name));
    }

    private static Parameter of(Supplier<Edition> edition) {
        return new Parameter(Failures.call(edition));
    }

    private Subscription listen(String name, @Nullable Supplier<List<String>> overrides, Consumer<Parameter> listener) {
        Watcher watcher = Failures.call(() -> store.watch(name, overrides));
        watcher.tell(edition -> listener.accept(new Parameter(edition)));
        return watcher::close;
    }
}
