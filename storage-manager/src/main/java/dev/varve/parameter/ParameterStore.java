package dev.varve.parameter;

import dev.varve.fault.Fault;
import dev.varve.fault.NotFound;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Arena;
import dev.varve.query.Planner;
import dev.varve.spec.TableSpec;
import dev.varve.store.Snapshot;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads, changes and watches parameters. Thread-safe. */
public final class ParameterStore implements AutoCloseable {
    private static final int LONGEST_NAME = 128;
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]*");
    private static final int MOST_CHARACTERS = 1 << 20;

    /** What only a database's writer has. */
    public interface Pen {
        Instant now();

        /** Fails if a built-in parameter could not be applied. */
        void check(Edition edition);

        /** Returns when a row is durable, and in force. */
        void store(Vec[] row);
    }

    private final Ledger ledger;
    private final @Nullable Pen pen;
    private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();

    public ParameterStore(Supplier<Snapshot> snapshots, Planner planner, @Nullable Pen pen) {
        this.ledger = new Ledger(snapshots, planner);
        this.pen = pen;
    }

    public static ParameterStore readOnly(Supplier<Snapshot> snapshots, Planner planner) {
        return new ParameterStore(snapshots, planner, null);
    }

    /** Those that there are now, in order. */
    public List<String> names() {
        return ledger.names();
    }

    /** Those that there are now, starting with {@code DEFAULT}. */
    public List<String> overrides(String name) {
        List<String> overrides = List.copyOf(known(name).overrides().keySet());
        if (overrides.isEmpty()) {
            throw missing(name);
        }
        return overrides;
    }

    /** Every change, oldest first. */
    public List<Edition> history(String name) {
        return ledger.editions(name, 0, known(name).version());
    }

    /** The first of some overrides that is there, or else {@code DEFAULT}. They are asked for only if there are any. */
    public Edition get(String name, Supplier<List<String>> overrides) {
        return ledger.edition(name, ledger.outline(name).resolve(overrides).orElseThrow(() -> missing(name)));
    }

    /** An override or else {@code DEFAULT}, now or just after a change. */
    public Edition get(String name, String override, OptionalLong version) {
        if (version.isEmpty()) {
            return get(name, () -> List.of(override));
        }
        long wanted = version.getAsLong();
        long last = known(name).version();
        if (wanted < 0 || wanted > last) {
            throw new NotFound("parameter '" + name + "' has no version " + wanted + "; its last is " + last);
        }
        return ledger.edition(
                name,
                ledger.outline(name, wanted)
                        .resolve(() -> List.of(override))
                        .orElseThrow(() ->
                                new NotFound("parameter '" + name + "' had no rows or columns at version " + wanted)));
    }

    /**
     * Makes a parameter, or replaces its {@code DEFAULT}. Its columns can change only while it has no other override.
     */
    public synchronized Edition define(String name, Map<String, ColumnType> columns, List<?> rows) {
        Outline outline = ledger.outline(requireName("a parameter", name));
        boolean builtIn = LiveSettings.COLUMNS.containsKey(name);
        if (columns.isEmpty() || (name.startsWith("varve.") && !builtIn)) {
            throw Fault.request(
                    columns.isEmpty()
                            ? "a parameter needs a column"
                            : "names that start with 'varve.' are kept for Varve's own parameters; "
                                    + Spelling.hint(name, LiveSettings.COLUMNS.keySet()));
        }
        if (columns.keySet().stream().anyMatch(column -> column.isBlank() || column.length() > LONGEST_NAME)) {
            throw Fault.request("each column of a parameter needs a name, of up to " + LONGEST_NAME + " characters");
        }
        Edition usual = outline.resolve(List::of)
                .map(version -> ledger.edition(name, version))
                .orElse(null);
        if (usual != null && !usual.columns().equals(columns) && (builtIn || !outline.hasOnlyDefault())) {
            throw Fault.request("the columns of parameter '" + name + "' are " + usual.typeNames()
                    + ", and cannot change" + (builtIn ? "" : " while it has overrides; delete those first"));
        }
        return store(Edition.checked(name, Edition.DEFAULT, nextVersion(outline), pen().now(), columns, rows));
    }

    /** Replaces an override's rows, or makes it. */
    public synchronized Edition edit(String name, String override, List<?> rows) {
        if (override.equalsIgnoreCase(Edition.DEFAULT) && !override.equals(Edition.DEFAULT)) {
            throw Fault.request("an override cannot be named '" + override + "'; write DEFAULT in capitals");
        }
        Outline outline = ledger.outline(name);
        Edition usual = ledger.edition(name, outline.resolve(List::of).orElseThrow(() -> missing(name)));
        return store(Edition.checked(
                name, requireName("an override", override), nextVersion(outline), pen().now(), usual.columns(), rows));
    }

    /** To delete {@code DEFAULT} is to delete the parameter, though not its history. */
    public synchronized Edition delete(String name, String override) {
        Outline outline = known(name);
        Long going = outline.overrides().get(override);
        if (going == null) {
            throw new NotFound("parameter '" + name + "' has no override " + Visible.excerpt(override) + "; "
                    + Spelling.hint(override, outline.overrides().keySet()));
        }
        if (override.equals(Edition.DEFAULT) && (!outline.hasOnlyDefault() || LiveSettings.COLUMNS.containsKey(name))) {
            throw Fault.request("the DEFAULT of parameter '" + name + "' cannot be deleted"
                    + (LiveSettings.COLUMNS.containsKey(name)
                            ? "; give it no rows instead"
                            : " while it has overrides"));
        }
        return store(ledger.edition(name, going).deletedAt(nextVersion(outline), pen().now()));
    }

    /** Has this process's watchers of a parameter tell of it again, though it has not changed. Gives its {@code DEFAULT}. */
    public Edition republish(String name) {
        Edition usual = get(name, List::of);
        watchers.forEach(watcher -> watcher.republish(name));
        return usual;
    }

    /**
     * Of the first of some overrides that is there, or with null of all. They are asked for only once the parameter has
     * any.
     */
    public Watcher watch(String name, @Nullable Supplier<List<String>> overrides) {
        Watcher watcher = new Watcher(this, ledger, name, known(name), overrides);
        watchers.add(watcher);
        return watcher;
    }

    @Override
    public void close() {
        watchers.forEach(Watcher::close);
    }

    /** Otherwise nobody here is told of a change, and watchers have to look. */
    boolean isWriters() {
        return pen != null;
    }

    void forget(Watcher watcher) {
        watchers.remove(watcher);
    }

    private Edition store(Edition edition) {
        edition.requireStorable();
        String content = edition.content();
        if (content.length() > MOST_CHARACTERS) {
            throw Fault.request(
                    "a parameter may have " + MOST_CHARACTERS + " characters as JSON; use a table for more");
        }
        pen().check(edition);
        List<Object> values = List.of(
                edition.name(), edition.override(), edition.version(), edition.time(), edition.deleted(), content);
        try (Arena arena = new Arena()) {
            Vec[] row = new Vec[values.size()];
            Arrays.setAll(row, column -> {
                ColumnType type = TableSpec.PARAMETERS.columns().get(column).type();
                VecBuilder builder = VecBuilder.of(type, arena);
                new JavaValues(arena).append(values.get(column), type, builder);
                return builder.build();
            });
            pen().store(row);
        } finally {
            watchers.forEach(watcher -> watcher.changed(edition.name()));
        }
        return edition;
    }

    /** Fails if there has never been such a parameter. */
    private Outline known(String name) {
        Outline outline = ledger.outline(name);
        if (outline.version() < 0) {
            throw missing(name);
        }
        return outline;
    }

    private static long nextVersion(Outline outline) {
        return Math.max(0, outline.version()) + 1;
    }

    private Pen pen() {
        if (pen == null) {
            throw Fault.readOnly();
        }
        return pen;
    }

    private Fault missing(String name) {
        return new NotFound("there is no parameter " + Visible.excerpt(name) + "; " + Spelling.hint(name, names()));
    }

    private static String requireName(String what, String name) {
        if (name.length() > LONGEST_NAME || !NAME.matcher(name).matches()) {
            throw Fault.request(what + "'s name must be up to " + LONGEST_NAME
                    + " letters, digits, _ - and dots, and is " + Visible.excerpt(name));
        }
        return name;
    }
}
