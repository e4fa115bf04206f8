package dev.varve.parameter;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.TableSpec;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.text.Visible;
import dev.varve.memory.Arena;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Scope;
import dev.varve.query.Answer;
import dev.varve.query.Planner;
import dev.varve.request.Criterion;
import dev.varve.request.Request;
import dev.varve.store.Snapshot;
import dev.varve.type.ColumnType;
import dev.varve.value.JavaValues;
import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and changes parameters. Each change is one row of {@link TableSpec#PARAMETERS}, which is only ever added to.
 * Thread-safe.
 */
public final class ParameterStore implements AutoCloseable {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,127}");
    private static final int MOST_CHARACTERS = 1 << 20;
    private static final String TABLE = TableSpec.PARAMETERS.name();

    /** What only a database's writer has. */
    public interface Pen {
        Instant now();

        /** Fails if a built-in parameter could not be applied. */
        void check(Edition edition);

        /** Returns when a row is durable, and in force. */
        void store(Vec[] row);
    }

    private final Supplier<Snapshot> snapshots;
    private final Planner planner;
    private final @Nullable Pen pen;
    private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();

    public ParameterStore(Supplier<Snapshot> snapshots, Planner planner, @Nullable Pen pen) {
        this.snapshots = snapshots;
        this.planner = planner;
        this.pen = pen;
    }

    public static ParameterStore readOnly(Supplier<Snapshot> snapshots, Planner planner) {
        return new ParameterStore(snapshots, planner, null);
    }

    /** Those that there are now, in order. */
    public List<String> names() {
        Request lasts = new Request.Draft(TABLE)
                .filter(new Criterion.Comparison(Criterion.Operator.EQUAL, "override", List.of(Edition.DEFAULT)))
                .groupBy(List.of("parameter"))
                .output(new Request.Output("deleted", "last", List.of("deleted")))
                .build();
        return Stream.concat(
                        LiveSettings.COLUMNS.keySet().stream(),
                        read(lasts).stream()
                                .filter(row -> row.get(1).equals(false))
                                .map(row -> (String) row.get(0)))
                .distinct()
                .sorted()
                .toList();
    }

    /** A built-in parameter starts with an empty {@code DEFAULT}, as version 0. */
    public Editions editions(String name) {
        List<Edition> all = new ArrayList<>();
        Optional.ofNullable(LiveSettings.COLUMNS.get(name))
                .ifPresent(columns ->
                        all.add(Edition.checked(name, Edition.DEFAULT, 0, Instant.EPOCH, columns, List.of())));
        read(new Request.Draft(TABLE)
                        .filter(new Criterion.Comparison(Criterion.Operator.EQUAL, "parameter", List.of(name)))
                        .sortBy(List.of("version"))
                        .build())
                .forEach(row -> all.add(Edition.stored(
                        name,
                        (String) row.get(1),
                        (Long) row.get(2),
                        (Instant) row.get(3),
                        (Boolean) row.get(4),
                        (String) row.get(5))));
        return new Editions(name, all);
    }

    /** Fails if there has never been such a parameter. */
    public Editions known(String name) {
        Editions editions = editions(name);
        if (editions.all().isEmpty()) {
            throw missing(name);
        }
        return editions;
    }

    /** See {@link Editions#resolve}. */
    public Edition get(String name, List<String> overrides, OptionalLong version) {
        Editions editions = known(name);
        return (version.isPresent() ? editions.at(version.getAsLong()) : editions)
                .resolve(overrides)
                .orElseThrow(() -> version.isPresent()
                        ? Fault.request(
                                "parameter '" + name + "' had no rows or columns at version " + version.getAsLong())
                        : missing(name));
    }

    /**
     * Makes a parameter, or replaces its {@code DEFAULT}. Its columns can change only while it has no other override.
     */
    public synchronized Edition define(String name, Map<String, ColumnType> columns, List<?> rows) {
        Editions editions = editions(requireName("a parameter", name));
        Map<String, Edition> current = editions.current();
        boolean builtIn = LiveSettings.COLUMNS.containsKey(name);
        if (columns.isEmpty() || (name.startsWith("varve.") && !builtIn)) {
            throw Fault.request(
                    columns.isEmpty()
                            ? "a parameter needs a column"
                            : "names that start with 'varve.' are kept for Varve's own parameters; "
                                    + Spelling.hint(name, LiveSettings.COLUMNS.keySet()));
        }
        if (columns.keySet().stream().anyMatch(String::isBlank)) {
            throw Fault.request("each column of a parameter needs a name");
        }
        Edition usual = current.get(Edition.DEFAULT);
        if (usual != null && !usual.columns().equals(columns) && (builtIn || current.size() > 1)) {
            throw Fault.request("the columns of parameter '" + name + "' are " + usual.typeNames()
                    + ", and cannot change" + (builtIn ? "" : " while it has overrides; delete those first"));
        }
        return store(Edition.checked(name, Edition.DEFAULT, editions.version() + 1, pen().now(), columns, rows));
    }

    /** Replaces an override's rows, or makes it. */
    public synchronized Edition edit(String name, String override, List<?> rows) {
        Editions editions = editions(name);
        Edition usual = editions.resolve(List.of()).orElseThrow(() -> missing(name));
        return store(Edition.checked(
                name,
                requireName("an override", override),
                editions.version() + 1,
                pen().now(),
                usual.columns(),
                rows));
    }

    /** To delete {@code DEFAULT} is to delete the parameter, though not its history. */
    public synchronized Edition delete(String name, String override) {
        Editions editions = known(name);
        Map<String, Edition> current = editions.current();
        Edition going = current.get(override);
        if (going == null) {
            throw Fault.request("parameter '" + name + "' has no override " + Visible.excerpt(override) + "; "
                    + Spelling.hint(override, current.keySet()));
        }
        if (override.equals(Edition.DEFAULT) && (current.size() > 1 || LiveSettings.COLUMNS.containsKey(name))) {
            throw Fault.request("the DEFAULT of parameter '" + name + "' cannot be deleted"
                    + (LiveSettings.COLUMNS.containsKey(name)
                            ? "; give it no rows instead"
                            : " while it has overrides"));
        }
        return store(going.deletedAt(editions.version() + 1, pen().now()));
    }

    /** Has this process's watchers of a parameter tell of it again, though it has not changed. */
    public void republish(String name) {
        Edition unused = get(name, List.of(), OptionalLong.empty());
        watchers.forEach(watcher -> watcher.republish(name));
    }

    /**
     * Of the first of some overrides that is there, or with null of all. They are asked for only once the parameter has
     * any.
     */
    public Watcher watch(String name, @Nullable Supplier<List<String>> overrides) {
        Watcher watcher = new Watcher(this, known(name), overrides);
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

    /** No value of the table is null. */
    private List<List<Object>> read(Request request) {
        List<List<Object>> rows = new ArrayList<>();
        try (Answer answer = planner.answer(request, snapshots.get(), Scope.WHOLE)) {
            for (Block next = answer.next(); next != null; next = answer.next()) {
                try (Block block = next) {
                    IntStream.range(0, block.rows())
                            .forEach(row -> rows.add(Stream.of(block.vecs())
                                    .map(vec -> requireNonNull(JavaValues.read(vec, row)))
                                    .toList()));
                }
            }
        }
        return rows;
    }

    private Pen pen() {
        if (pen == null) {
            throw new Fault(Fault.Kind.STATE, "the database is open read-only");
        }
        return pen;
    }

    private Fault missing(String name) {
        return Fault.request("there is no parameter " + Visible.excerpt(name) + "; " + Spelling.hint(name, names()));
    }

    private static String requireName(String what, String name) {
        if (!NAME.matcher(name).matches()) {
            throw Fault.request(
                    what + "'s name must be up to 128 letters, digits, _ - and dots, and is " + Visible.excerpt(name));
        }
        return name;
    }
}
