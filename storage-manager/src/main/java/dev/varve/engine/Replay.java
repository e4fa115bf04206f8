package dev.varve.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.archive.Intent;
import dev.varve.archive.Playback;
import dev.varve.assembly.AssemblySpec;
import dev.varve.assembly.ColumnSpec;
import dev.varve.assembly.TableSpec;
import dev.varve.catalog.Version;
import dev.varve.event.Caller;
import dev.varve.fault.Fault;
import dev.varve.ingest.TableBatch;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.request.GetData;
import dev.varve.schema.Table;
import dev.varve.vector.Column;
import dev.varve.vector.MemoryRows;
import dev.varve.vector.Vec;
import dev.varve.vector.Widening;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a journal's changes again in a database. Tables and columns match by name or {@code oldName}; dropped ones are left out. */
public final class Replay implements Playback {
    private final Core core;
    private final AssemblySpec assembly;
    private final Predicate<String> wanted;

    /** The source that says how far this replay has come; null in a restore, which takes over the journal's own sources. */
    private final @Nullable String source;

    /** For each column, the ids of the table and the column that its values have come from. */
    private final Map<List<Integer>, List<Integer>> origins = new HashMap<>();

    private long repeats;

    /** A replay under a name goes on where the last of that name stopped. {@code wanted} takes a table's name. */
    public Replay(Core core, AssemblySpec assembly, Predicate<String> wanted, String name) {
        this.core = core;
        this.assembly = assembly;
        this.wanted = wanted;
        this.source = "replay/" + name;
    }

    /** For the changes that came after a snapshot's version. */
    Replay(Core core, AssemblySpec assembly, Version saved) {
        this.core = core;
        this.assembly = assembly;
        this.wanted = table -> true;
        this.source = null;
        saved.tables()
                .values()
                .forEach(table -> table.columns()
                        .forEach(column ->
                                origins.put(List.of(table.id(), column.id()), List.of(table.id(), column.id()))));
    }

    /** How many changes were passed over, as made before. */
    public long repeats() {
        return repeats;
    }

    @Override
    public void append(Entry entry) {
        making(entry, () -> {
            try (Arena arena = new Arena()) {
                List<TableBatch> batches = entry.parts().stream()
                        .filter(part -> part.rows().blockCount() > 0)
                        .flatMap(part ->
                                specOf(part.name())
                                        .map(spec -> new TableBatch(table(spec), fitted(part, spec, arena)))
                                        .stream())
                        .toList();
                core.writer().append(batches, positions(entry), null);
            }
        });
    }

    @Override
    public void load(Entry marker, Intent.Loading intent, Consumer<Consumer<Entry.Part>> rows) {
        making(
                marker,
                () -> specOf(intent.table()).ifPresent(spec -> {
                    String id = source == null
                            ? intent.id()
                            : UUID.nameUUIDFromBytes(source.getBytes(UTF_8)) + "/" + marker.position();
                    core.writer()
                            .load(
                                    table(spec),
                                    sink -> rows.accept(part -> {
                                        try (Arena arena = new Arena()) {
                                            sink.accept(fitted(part, spec, arena));
                                        }
                                    }),
                                    intent.overwrites() ? Load.Mode.OVERWRITE : Load.Mode.MERGE,
                                    id.isEmpty() ? null : new LoadId(table(spec).id(), id));
                    core.writer().append(List.of(), positions(marker), null);
                }));
    }

    @Override
    public void delete(Entry marker, Intent.Deleting intent) {
        making(
                marker,
                () -> specOf(intent.table()).ifPresent(spec -> {
                    Map<Object, @Nullable Object> arguments = new HashMap<>(intent.arguments());
                    arguments.put("table", spec.name());
                    arguments.put("filter", renamed(arguments.get("filter"), spec));
                    core.delete(GetData.of(arguments));
                    core.writer().append(List.of(), positions(marker), null);
                }));
    }

    private void making(Entry entry, Runnable change) {
        if (source != null && core.writer().sequencer().position(source).orElse(0) >= entry.position()) {
            repeats++;
            return;
        }
        try {
            Caller.requirePresent();
            change.run();
        } catch (Fault fault) {
            throw new Fault(
                    fault.kind(),
                    "position " + entry.position() + ", made at " + entry.time() + ", cannot be replayed: "
                            + fault.getMessage(),
                    fault);
        }
    }

    private Map<String, Long> positions(Entry entry) {
        return source == null ? entry.sources() : Map.of(source, entry.position());
    }

    private Table table(TableSpec spec) {
        return core.writer().table(spec.name());
    }

    private Optional<TableSpec> specOf(String name) {
        if (!wanted.test(name) || assembly.confirmedDrops().contains(name)) {
            return Optional.empty();
        }
        return Optional.of(assembly.table(name)
                .or(() -> assembly.tables().stream()
                        .filter(table -> name.equals(table.oldName()))
                        .findFirst())
                .orElseThrow(() -> lacking("table", name)));
    }

    private static Optional<String> nameNow(String column, TableSpec table) {
        return Stream.concat(
                        table.columns().stream().filter(now -> now.name().equals(column)),
                        table.columns().stream().filter(now -> column.equals(now.oldName())))
                .map(ColumnSpec::name)
                .findFirst();
    }

    private MemoryRows fitted(Entry.Part part, TableSpec spec, Arena arena) {
        Table table = table(spec);
        Map<Column, Column> sources = new HashMap<>();
        for (Column then : part.rows().columns()) {
            Optional<Column> now = nameNow(then.name(), spec).flatMap(table::column);
            if (now.isPresent()) {
                requireSame(part, then, table, now.get());
                sources.put(now.get(), then);
            } else if (!assembly.confirmedDrops().contains(spec.name() + "." + then.name())) {
                throw lacking("column", spec.name() + "." + then.name());
            }
        }
        return core.writer()
                .validator()
                .complete(
                        table,
                        IntStream.range(0, part.rows().blockCount())
                                .mapToObj(block -> table.columns().stream()
                                        .map(column -> sources.containsKey(column)
                                                ? Widening.apply(
                                                        part.rows().block(sources.get(column), block),
                                                        column.type(),
                                                        arena)
                                                : Vec.nulls(
                                                        column.type(),
                                                        part.rows().blockRows(block)))
                                        .toArray(Vec[]::new))
                                .toList(),
                        arena);
    }

    private void requireSame(Entry.Part part, Column then, Table table, Column now) {
        String column = "column '" + table.name() + "." + now.name() + "'";
        List<Integer> origin = List.of(part.table(), then.id());
        if (!origins.computeIfAbsent(List.of(table.id(), now.id()), first -> origin)
                .equals(origin)) {
            throw Fault.input(
                    column + " was dropped or renamed, and its name given to another; replay only up to that change");
        }
        if (!Widening.allows(then.type(), now.type())) {
            throw Fault.input(column + " was of type " + then.type().qName() + ", which cannot become "
                    + now.type().qName());
        }
    }

    /** A comparison is its operator, its column and its values. */
    private static @Nullable Object renamed(@Nullable Object filter, TableSpec table) {
        if (!(filter instanceof List<?> parts)) {
            return filter;
        }
        return parts.size() == 3 && parts.get(1) instanceof String column
                ? List.of(parts.get(0), nameNow(column, table).orElse(column), parts.get(2))
                : parts.stream().map(part -> renamed(part, table)).toList();
    }

    private static Fault lacking(String kind, String name) {
        return Fault.input("the assembly has no " + kind + " '" + name
                + "'; add it, give its new name an oldName, or list it under sm.confirmDrop");
    }
}
