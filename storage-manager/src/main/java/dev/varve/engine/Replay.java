package dev.varve.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.archive.Intent;
import dev.varve.archive.Playback;
import dev.varve.catalog.Version;
import dev.varve.event.Caller;
import dev.varve.fault.Fault;
import dev.varve.ingest.TableBatch;
import dev.varve.journal.Entry;
import dev.varve.memory.Arena;
import dev.varve.request.GetData;
import dev.varve.schema.Table;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.TableSpec;
import dev.varve.type.ColumnType;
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
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a journal's changes again in a database. Tables and columns match by name or {@code oldName}; dropped ones are
 * left out.
 */
public final class Replay implements Playback {
    private static final String START = "start of ";

    private final Core core;
    private final AssemblySpec assembly;
    private final Predicate<String> wanted;

    /**
     * The source that says how far this replay has come; null in a restore, which takes over the journal's own sources.
     */
    private final @Nullable String source;

    /** For each column, the ids of the table and the column that its values have come from. */
    private final Map<List<Integer>, List<Integer>> origins = new HashMap<>();

    private long repeats;

    /** For one table, or if that is empty for all. It goes on where the last such replay stopped. */
    public Replay(Core core, AssemblySpec assembly, UUID timeline, String table) {
        String all = "replay/" + timeline + "/";
        Set<String> earlier = core.writer().sequencer().positions(all).keySet();
        if (earlier.stream().anyMatch(other -> table.isEmpty() != other.equals(all))) {
            throw Fault.request("this timeline has been replayed into that database "
                    + (table.isEmpty() ? "for one table" : "for all tables") + "; go on in the same way");
        }
        this.core = core;
        this.assembly = assembly;
        this.wanted = name -> table.isEmpty() ? !name.equals(TableSpec.PARAMETERS.name()) : table.equals(name);
        this.source = all + table;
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
            entry.parts().stream().filter(part -> part.rows().blockCount() == 0).forEach(this::requireSame);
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
            // A replay into another database leaves that one's days alone.
            if (source == null && entry.kind() == Entry.Kind.END_OF_DAY) {
                core.writer().replayEndOfDay(entry.time());
            }
        });
    }

    @Override
    public void load(Entry marker, Intent.Loading intent, Consumer<Consumer<Entry.Part>> rows) {
        String id =
                source == null ? intent.id() : UUID.nameUUIDFromBytes(source.getBytes(UTF_8)) + "/" + marker.position();
        Load.Mode mode = intent.overwrites() ? Load.Mode.OVERWRITE : Load.Mode.MERGE;
        making(
                marker,
                spec -> core.writer()
                        .loads()
                        .load(
                                table(spec),
                                sink -> rows.accept(part -> {
                                    try (Arena arena = new Arena()) {
                                        sink.accept(fitted(part, spec, arena));
                                    }
                                }),
                                mode,
                                id.isEmpty() ? null : new LoadId(table(spec).id(), id)));
    }

    @Override
    public void delete(Entry marker, Intent.Deleting intent) {
        making(marker, spec -> {
            Map<Object, @Nullable Object> arguments = new HashMap<>(intent.arguments());
            arguments.put("table", spec.name());
            arguments.put(
                    "filter", renamed(arguments.get("filter"), marker.parts().get(0), spec));
            core.delete(GetData.of(arguments));
        });
    }

    private void making(Entry marker, Consumer<TableSpec> change) {
        making(marker, () -> {
            requireSame(marker.parts().get(0));
            specOf(marker.parts().get(0).name()).ifPresent(change);
            core.writer().append(List.of(), positions(marker), null);
        });
    }

    private void making(Entry entry, Runnable change) {
        if (source != null && isRepeat(entry.position(), source)) {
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

    /** What has been replayed is one range, so that no change is made twice or out of its order. */
    private boolean isRepeat(long position, String name) {
        long first = core.writer().sequencer().position(START + name).orElse(position);
        long last = core.writer().sequencer().position(name).orElse(position - 1);
        if (position < first || position > last + 1) {
            throw Fault.request("positions " + first + " to " + last
                    + " have been replayed into that database, so it can only go on from " + (last + 1));
        }
        return position <= last;
    }

    private Map<String, Long> positions(Entry entry) {
        return source == null
                ? entry.sources()
                : Map.of(
                        source,
                        entry.position(),
                        START + source,
                        core.writer().sequencer().position(START + source).orElse(entry.position()));
    }

    private Table table(TableSpec spec) {
        return core.writer().tables().readable(spec.name());
    }

    private Optional<TableSpec> specOf(String name) {
        if (!wanted.test(name) || assembly.confirmedDrops().contains(name)) {
            return Optional.empty();
        }
        return Optional.of(assembly.table(name)
                .or(() -> Optional.of(TableSpec.PARAMETERS)
                        .filter(own -> own.name().equals(name)))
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

    /** For a part that has only the columns of its table, any of which may since have been dropped. */
    private void requireSame(Entry.Part outline) {
        assembly.tables().stream()
                .filter(spec -> wanted.test(outline.name())
                        && (spec.name().equals(outline.name()) || outline.name().equals(spec.oldName())))
                .findFirst()
                .ifPresent(spec -> outline.rows()
                        .columns()
                        .forEach(then -> nameNow(then.name(), spec)
                                .flatMap(table(spec)::column)
                                .ifPresent(now -> requireSame(outline, then, table(spec), now))));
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
    private @Nullable Object renamed(@Nullable Object filter, Entry.Part outline, TableSpec spec) {
        if (!(filter instanceof List<?> parts)) {
            return filter;
        }
        if (parts.size() != 3 || !(parts.get(1) instanceof String column)) {
            return parts.stream().map(part -> renamed(part, outline, spec)).toList();
        }
        Optional<Column> then = outline.rows().columns().stream()
                .filter(old -> old.name().equals(column))
                .findFirst();
        Optional<Column> now = nameNow(column, spec).flatMap(table(spec)::column);
        if (then.isPresent()
                && (now.isEmpty() || !comparesAlike(then.get().type(), now.get().type()))) {
            throw Fault.input("it is a delete by column '" + column
                    + "', which has since been dropped or widened; use the assembly of that time");
        }
        return List.of(parts.get(0), now.map(Column::name).orElse(column), parts.get(2));
    }

    /** A literal is rounded to a real, and an empty one is null to a symbol. */
    private static boolean comparesAlike(ColumnType then, ColumnType now) {
        return then == now || (then != ColumnType.REAL && now != ColumnType.STRING);
    }

    private static Fault lacking(String kind, String name) {
        return Fault.input("the assembly has no " + kind + " '" + name
                + "'; add it, give its new name an oldName, or list it under sm.confirmDrop");
    }
}
