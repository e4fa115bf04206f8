package dev.varve.schema;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.Change;
import dev.varve.catalog.Counter;
import dev.varve.catalog.StoredTable;
import dev.varve.catalog.Version;
import dev.varve.fault.Fault;
import dev.varve.segment.Shape;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.ForeignKey;
import dev.varve.spec.TableSpec;
import dev.varve.vector.Column;
import dev.varve.vector.Widening;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An assembly's tables, matched by name or {@code oldName} to those in the catalog. Stored rows know columns by id, so
 * adding, renaming, reordering, widening and dropping rewrite nothing. Where a table has rows, a drop must be
 * confirmed, and a change that would alter their meaning is refused.
 */
public final class Reconciliation {
    private final Collection<StoredTable> stored;
    private final Set<String> confirmedDrops;
    private final IntPredicate holdsRows;
    private final List<Table> tables = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();
    private final List<String> clashes = new ArrayList<>();
    private final List<String> conflicts = new ArrayList<>();
    private final List<String> omissions = new ArrayList<>();
    private final List<String> doubts = new ArrayList<>();
    private int nextTableId;

    /** {@code holdsRows} takes a table's id, and is asked only where the answer matters. */
    public Reconciliation(List<TableSpec> specs, Set<String> confirmedDrops, Version version, IntPredicate holdsRows) {
        this.confirmedDrops = confirmedDrops;
        this.stored = version.tables().values();
        this.holdsRows = holdsRows;
        this.nextTableId = (int) Math.max(
                version.counter(Counter.NEXT_TABLE),
                version.tables().isEmpty() ? 0 : version.tables().lastKey() + 1);
        Set<String> names = specs.stream().map(TableSpec::name).collect(Collectors.toSet());
        specs.forEach(spec -> add(spec, names));
        for (StoredTable table : stored) {
            boolean omitted = tables.stream().noneMatch(kept -> kept.id() == table.id());
            if (omitted && confirmedDrops.contains(table.name())) {
                drop(table, version);
            } else if (omitted && holdsRows.test(table.id())) {
                omissions.add("table '" + table.name() + "' has stored rows and is not in the assembly; "
                        + remedy(table.name()));
                tables.stream()
                        .filter(other -> !version.tables().containsKey(other.id()))
                        .forEach(other -> doubts.add(doubt("the database", "table", other.name(), table.name())));
            }
        }
    }

    /** A writer must know every stored table and column, or it would drop them when it rewrites a partition. */
    public Tables forWriter() {
        refuse(clashes);
        refuse(Stream.concat(conflicts.stream(), omissions.stream()).toList());
        return new Tables(tables);
    }

    /**
     * A reader may know only some, or be ahead of the writer with new ones. If it is both, its assembly may be behind a
     * rename, and would show stored values as missing.
     */
    public Tables forReader() {
        refuse(clashes);
        refuse(Stream.concat(conflicts.stream(), doubts.stream()).toList());
        return new Tables(tables);
    }

    /** What a writer commits before it uses the tables. */
    public List<Change> changes() {
        return changes;
    }

    private static void refuse(List<String> problems) {
        if (!problems.isEmpty()) {
            throw new Fault(
                    Fault.Kind.ASSEMBLY,
                    "the assembly does not suit the stored database:\n  " + String.join("\n  ", problems));
        }
    }

    private void drop(StoredTable table, Version version) {
        version.segments()
                .filter(segment -> segment.partition().table() == table.id())
                .forEach(segment -> changes.add(new Change.RemoveSegment(segment.partition(), segment.place())));
        changes.add(new Change.RemoveTable(table.id()));
        changes.add(new Change.SetCounter(Counter.NEXT_TABLE, nextTableId));
    }

    private static String remedy(String name) {
        return "put it back, give its new name an oldName, or DELETE its data by listing '" + name
                + "' under sm.confirmDrop";
    }

    private static String doubt(String owner, String kind, String unknown, String stored) {
        return owner + " has no " + kind + " '" + unknown + "', and has '" + stored
                + "', which the assembly lacks; if it was renamed, use the name that the writer uses";
    }

    private void add(TableSpec spec, Set<String> names) {
        StoredTable before = match(stored, StoredTable::name, spec.name(), spec.oldName(), names)
                .orElse(null);
        refuseClash(stored.stream().map(StoredTable::name).toList(), "table ", "", spec.name(), spec.oldName(), names);
        StoredTable after = before == null ? define(spec, nextTableId++, List.of(), 0) : evolve(spec, before);
        if (!after.equals(before)) {
            changes.add(new Change.PutTable(after));
        }
        tables.add(table(spec, after.id(), after.columns()));
    }

    /** Matching by name would keep the one that was to be replaced, and ask to drop the one that was to stay. */
    private void refuseClash(
            List<String> storedNames,
            String kind,
            String owner,
            String name,
            @Nullable String oldName,
            Set<String> inUse) {
        if (oldName != null
                && !inUse.contains(oldName)
                && storedNames.contains(name)
                && storedNames.contains(oldName)) {
            clashes.add(
                    kind + "'" + owner + oldName + "' cannot be renamed, since '" + owner + name
                            + "' is stored too; first take that one out of the assembly and list it under sm.confirmDrop, and then rename");
        }
    }

    private StoredTable evolve(TableSpec spec, StoredTable before) {
        StoredTable after = define(spec, before.id(), before.columns(), before.nextColumnId());
        List<String> changed = new ArrayList<>();
        List<String> dropped = new ArrayList<>();
        List<String> doubted = new ArrayList<>();
        String table = "table '" + spec.name() + "'";
        Set<String> inUse = spec.columns().stream().map(ColumnSpec::name).collect(Collectors.toSet());
        List<String> storedNames = before.columns().stream().map(Column::name).toList();
        spec.columns()
                .forEach(column ->
                        refuseClash(storedNames, "column ", spec.name() + ".", column.name(), column.oldName(), inUse));
        for (Column old : before.columns()) {
            Optional<Column> now =
                    after.columns().stream().filter(c -> c.id() == old.id()).findFirst();
            String path = spec.name() + "." + old.name();
            if (now.isEmpty() && !confirmedDrops.contains(path)) {
                dropped.add(table + " has the stored column '" + old.name() + "', which the assembly lacks; "
                        + remedy(path));
                after.columns().stream()
                        .filter(c -> c.id() >= before.nextColumnId())
                        .forEach(c -> doubted.add(doubt(table, "column", c.name(), old.name())));
            } else if (now.isPresent() && !Widening.allows(old.type(), now.get().type())) {
                changed.add("column '" + old.name() + "' of " + table + " is stored as "
                        + old.type().qName() + " and cannot become "
                        + now.get().type().qName() + "; put the type back, or add a new column");
            }
        }
        if (before.partitioned() != after.partitioned() || before.timeColumn() != after.timeColumn()) {
            changed.add(table + " has stored rows, so its type and prtnCol cannot change; load them into a new table");
        }
        if (!Set.copyOf(before.keys()).equals(Set.copyOf(after.keys()))) {
            changed.add(table + " has stored rows, so its primaryKeys cannot change; load them into a new table");
        }
        if ((!changed.isEmpty() || !dropped.isEmpty()) && holdsRows.test(before.id())) {
            conflicts.addAll(changed);
            omissions.addAll(dropped);
            doubts.addAll(doubted);
        }
        return after;
    }

    private static StoredTable define(TableSpec spec, int id, List<Column> before, int firstFreeId) {
        Set<String> names = spec.columns().stream().map(ColumnSpec::name).collect(Collectors.toSet());
        Map<String, Column> columns = new LinkedHashMap<>();
        int nextId = firstFreeId;
        for (ColumnSpec column : spec.columns()) {
            Optional<Column> known = match(before, Column::name, column.name(), column.oldName(), names);
            int columnId = known.isPresent() ? known.get().id() : nextId++;
            columns.put(column.name(), new Column(columnId, column.name(), column.type()));
        }
        Function<String, Integer> idOf =
                name -> requireNonNull(columns.get(name)).id();
        String time = spec.partitionColumn();
        return new StoredTable(
                id,
                spec.name(),
                List.copyOf(columns.values()),
                nextId,
                spec.partitioned(),
                time == null ? StoredTable.NO_COLUMN : idOf.apply(time),
                spec.primaryKeys().stream().map(idOf).toList());
    }

    /** What is stored under a name, or else under an old name that the assembly no longer uses for anything. */
    private static <T> Optional<T> match(
            Collection<T> stored,
            Function<T, String> nameOf,
            String name,
            @Nullable String oldName,
            Set<String> inUse) {
        return Stream.concat(Stream.of(name), Stream.ofNullable(oldName).filter(old -> !inUse.contains(old)))
                .flatMap(wanted ->
                        stored.stream().filter(item -> nameOf.apply(item).equals(wanted)))
                .findFirst();
    }

    static Table table(TableSpec spec, int id, List<Column> columns) {
        Map<String, Column> byName = columns.stream().collect(Collectors.toMap(Column::name, c -> c));
        Function<String, Column> column = name -> requireNonNull(byName.get(name));
        List<Column> keys = spec.primaryKeys().stream().map(column).toList();
        Set<Column> indexed = new HashSet<>();
        List<Column> unique = new ArrayList<>();
        Map<Column, ForeignKey> foreignKeys = new LinkedHashMap<>();
        for (ColumnSpec declared : spec.columns()) {
            Column it = column.apply(declared.name());
            if (declared.indexed()) {
                indexed.add(it);
            }
            if (declared.unique() && !keys.equals(List.of(it))) {
                unique.add(it);
            }
            Optional.ofNullable(declared.foreign()).ifPresent(target -> foreignKeys.put(it, target));
        }
        Column time = Optional.ofNullable(spec.partitionColumn()).map(column).orElse(null);
        Column arrival = Optional.ofNullable(spec.arrivalColumn()).map(column).orElse(null);
        Shape shape = new Shape(columns, spec.sortColumns().stream().map(column).toList(), time, indexed);
        return new Table(
                id,
                spec.name(),
                spec.partitioned(),
                shape,
                keys,
                arrival,
                unique,
                foreignKeys,
                spec.blockSize(),
                spec.symbol().map(column));
    }
}
