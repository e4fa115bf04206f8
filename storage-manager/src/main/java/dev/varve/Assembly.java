package dev.varve;

import static java.util.Objects.requireNonNull;

import dev.varve.assembly.AssemblyReader;
import dev.varve.assembly.CheckedAssembly;
import dev.varve.assembly.InvalidAssembly;
import dev.varve.engine.Internals;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The description of a database: its tables, where they are kept and when they are written down. An assembly is valid
 * and immutable. Making one touches no store.
 *
 * <pre>{@code
 * Assembly fromFile = Assembly.read(Path.of("assembly.yaml"));
 *
 * Assembly inCode = Assembly.builder("ticks", Path.of("db"))
 *         .table("trade", table -> table.column("time", "timestamp")
 *                 .column("sym", "symbol")
 *                 .column("price", "float")
 *                 .partitionBy("time")
 *                 .sortBy("sym", "time")
 *                 .attribute("sym", "parted"))
 *         .build();
 * }</pre>
 */
public final class Assembly {
    static {
        Internals.register(Assembly.class, Assembly::spec);
    }

    private final CheckedAssembly checked;

    private Assembly(Supplier<CheckedAssembly> reader) {
        try {
            this.checked = reader.get();
        } catch (InvalidAssembly e) {
            throw new AssemblyException(e);
        }
    }

    /**
     * Reads an assembly file, a Kubernetes {@code Assembly} resource or a package's shard file. The process's
     * environment fills in its variables.
     *
     * @throws AssemblyException if it cannot be read or is not valid
     */
    public static Assembly read(Path file) {
        return new Assembly(() -> AssemblyReader.read(file, null, System.getenv()));
    }

    /**
     * Reads a file as {@link #read(Path)} does, but puts every location under {@code root}, with folders in place of
     * object stores. This makes a production file safe to try.
     */
    public static Assembly read(Path file, Path root) {
        Objects.requireNonNull(root, "root");
        return new Assembly(() -> AssemblyReader.read(file, root, System.getenv()));
    }

    /**
     * Starts an assembly whose data lives in {@code idb} and {@code hdb} under {@code folder}, and is kept for ever.
     */
    public static Builder builder(String name, Path folder) {
        return new Builder(name, folder);
    }

    public String name() {
        return spec().name();
    }

    /** In the order declared. */
    public List<String> tableNames() {
        return spec().tables().stream().map(TableSpec::name).toList();
    }

    /** One line for each likely mistake. The wording may change between releases. */
    public List<String> warnings() {
        return checked.warnings();
    }

    /** What the assembly means, as {@code varve check} prints it. It is for people, and may change between releases. */
    public String explain() {
        return checked.explain();
    }

    AssemblySpec spec() {
        return checked.spec();
    }

    @Override
    public String toString() {
        return "Assembly " + name() + " " + tableNames();
    }

    /**
     * Makes an assembly in code. Words, defaults and rules are those of an assembly file, and {@link #build} reports
     * errors under the file's keys. The environment has no bearing on it.
     */
    public static final class Builder {
        private final String name;
        private final Path folder;
        private final List<Map<String, Object>> tables = new ArrayList<>();
        private final Map<String, Object> settings = new LinkedHashMap<>();
        private final Map<String, Object> journal = new LinkedHashMap<>();
        private final Map<String, Object> schedule = new LinkedHashMap<>();

        private final List<Map<String, Object>> dateTiers = new ArrayList<>();
        private Map<String, String> environment = System.getenv();

        private Builder(String name, Path folder) {
            this.name = Objects.requireNonNull(name, "name");
            this.folder = Objects.requireNonNull(folder, "folder");
        }

        /** Adds a table, which {@code definition} describes. */
        public Builder table(String name, Consumer<TableBuilder> definition) {
            TableBuilder table = new TableBuilder(name);
            definition.accept(table);
            tables.add(table.document());
            return this;
        }

        /**
         * When a batch is acknowledged: {@code fsync}, the default, once it is on the disk; {@code os}, once the
         * operating system has it; {@code none}, at once and with no journal.
         */
        public Builder journalSync(String mode) {
            return set(journal, "sync", mode);
        }

        /**
         * An object store or a folder for the journal's closed files, from which a snapshot can be brought up to any
         * time.
         */
        public Builder journalArchive(String location) {
            return set(journal, "archive", location);
        }

        /**
         * The memory that the stream tier may take before it is written down early: at least 64 KiB, by default 1 GiB.
         */
        public Builder streamBudget(long bytes) {
            return set(settings, "streamBudget", bytes);
        }

        /** The memory that sorting may take, by default 10 GB. */
        public Builder sortLimit(long bytes) {
            return set(settings, "sortLimitGB", BigDecimal.valueOf(bytes, 9).toPlainString());
        }

        /** Accepts only batches of the exact types. By default, types that convert without loss are accepted too. */
        public Builder enforceSchema() {
            return set(settings, "enforceSchema", true);
        }

        /** The length of an interval, by default ten minutes. */
        public Builder freq(Duration interval) {
            return set(schedule, "freq", interval);
        }

        /** The time of the end of day in UTC, by default midnight. */
        public Builder snap(LocalTime time) {
            return set(schedule, "snap", time);
        }

        /**
         * Adds a date tier after those added so far. The first is in {@code hdb/data} unless it says otherwise, and
         * each other needs a place of its own.
         */
        public Builder tier(String name, Consumer<TierBuilder> definition) {
            TierBuilder tier = new TierBuilder(name);
            definition.accept(tier);
            dateTiers.add(tier.document());
            return this;
        }

        /** Allows stored tables, and columns named as {@code table.column}, to be left out. Their data is then lost. */
        public Builder confirmDrop(String... names) {
            return set(settings, "confirmDrop", List.of(names));
        }

        /** How long a date that is past the last tier's limit is still kept. Seven days unless set. */
        public Builder expiryGrace(Duration grace) {
            return set(settings, "expiryGrace", grace);
        }

        /** How long readers elsewhere have to learn that files or objects were replaced. An interval unless set. */
        public Builder reloadTimeout(Duration timeout) {
            return set(settings, "reloadTimeout", timeout);
        }

        /**
         * Credentials, endpoints and the cache for object stores, by the names of their variables, in place of the
         * process's.
         */
        public Builder environment(Map<String, String> variables) {
            environment = Map.copyOf(variables);
            return this;
        }

        /**
         * Checks the assembly as a file would be.
         *
         * @throws AssemblyException with every error
         */
        public Assembly build() {
            Map<String, Object> sm = new LinkedHashMap<>(settings);
            List<Map<String, Object>> tiers =
                    new ArrayList<>(List.of(Map.of("name", "idb", "mount", "idb", "schedule", schedule)));
            tiers.addAll(dateTiers);
            sm.put("tiers", tiers);
            sm.put("journal", journal);
            Map<String, Object> mounts = new LinkedHashMap<>();
            mounts.put("idb", Map.of("type", "local", "partition", "ordinal", "baseURI", "idb"));
            mounts.put("hdb", Map.of("type", "local", "partition", "date", "baseURI", "hdb"));
            dateTiers.stream()
                    .filter(tier -> TierBuilder.OBJECT_MOUNT.equals(tier.get("mount")))
                    .findFirst()
                    .ifPresent(tier -> mounts.put(
                            TierBuilder.OBJECT_MOUNT,
                            Map.of(
                                    "type",
                                    "object",
                                    "partition",
                                    "date",
                                    "baseURI",
                                    requireNonNull(tier.get("store")))));
            Map<String, Object> document = Map.of("name", name, "tables", tables, "mounts", mounts, "sm", sm);
            return new Assembly(() -> AssemblyReader.of(document, folder, environment));
        }

        private Builder set(Map<String, Object> section, String key, Object value) {
            section.put(key, Objects.requireNonNull(value, key));
            return this;
        }
    }

    /** Describes one table. Without {@link #partitionBy} it is not partitioned, as suits reference data. */
    public static final class TableBuilder {
        private final Map<String, Object> table = new LinkedHashMap<>();
        private final List<Map<String, Object>> columns = new ArrayList<>();

        private TableBuilder(String name) {
            table.putAll(Map.of("name", name, "type", "splayed", "columns", columns));
        }

        /** Adds a column of a q type, such as {@code timestamp}, {@code symbol}, {@code float} or {@code longs}. */
        public TableBuilder column(String name, String type) {
            columns.add(new LinkedHashMap<>(Map.of("name", name, "type", type)));
            return this;
        }

        /** Partitions the table by the UTC date of a timestamp or date column ({@code prtnCol}). */
        public TableBuilder partitionBy(String column) {
            table.putAll(Map.of("type", "partitioned", "prtnCol", column));
            return this;
        }

        /** The order of rows on disk ({@code sortColsDisk}). */
        public TableBuilder sortBy(String... columns) {
            table.put("sortColsDisk", List.of(columns));
            return this;
        }

        /** Makes the newest row win for each value of these columns ({@code primaryKeys}). */
        public TableBuilder primaryKey(String... columns) {
            table.put("primaryKeys", List.of(columns));
            return this;
        }

        /** Names a timestamp column that gets the time of arrival when a batch leaves it out ({@code updTsCol}). */
        public TableBuilder arrivalTime(String column) {
            table.put("updTsCol", Objects.requireNonNull(column, "column"));
            return this;
        }

        /**
         * Makes a column {@code sorted}, {@code parted}, {@code grouped} or {@code unique} ({@code attrDisk}).
         *
         * @throws IllegalArgumentException if the column has not been added yet
         */
        public TableBuilder attribute(String column, String attribute) {
            added(column).put("attrDisk", Objects.requireNonNull(attribute, "attribute"));
            return this;
        }

        /**
         * Makes a column refer to a column of the same type in a table, which may be added later ({@code foreign}).
         *
         * @throws IllegalArgumentException if {@code column} has not been added yet
         */
        public TableBuilder foreignKey(String column, String targetTable, String targetColumn) {
            added(column).put("foreign", String.join(".", List.of(targetTable, targetColumn)));
            return this;
        }

        /**
         * Says that the column added as {@code to} is stored as {@code from} ({@code oldName}).
         *
         * @throws IllegalArgumentException if {@code to} has not been added yet
         */
        public TableBuilder renameColumn(String from, String to) {
            added(to).put("oldName", Objects.requireNonNull(from, "from"));
            return this;
        }

        /** Says that the table is stored under another name ({@code oldName}). */
        public TableBuilder renameFrom(String name) {
            table.put("oldName", Objects.requireNonNull(name, "name"));
            return this;
        }

        private Map<String, Object> added(String name) {
            return columns.stream()
                    .filter(column -> name.equals(column.get("name")))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("add the column '" + name + "' first"));
        }

        private Map<String, Object> document() {
            return table;
        }
    }

    /** A date tier. Each method is the assembly's key of that name. */
    public static final class TierBuilder {
        private static final String OBJECT_MOUNT = "objects";

        private final Map<String, Object> tier = new LinkedHashMap<>();
        private final Map<String, Object> retain = new LinkedHashMap<>();

        private TierBuilder(String name) {
            tier.putAll(Map.of("name", name, "mount", "hdb", "retain", retain));
        }

        /** A folder of column files, or an {@code s3://} or {@code ms://} URI. */
        public TierBuilder store(String location) {
            tier.putAll(Map.of("mount", "hdb", "store", location));
            return this;
        }

        /** A folder that stands in for a bucket, and so holds Parquet objects. */
        public TierBuilder objectFolder(String location) {
            tier.putAll(Map.of("mount", OBJECT_MOUNT, "store", location));
            return this;
        }

        public TierBuilder compression(String algorithm) {
            tier.put("compression", Map.of("algorithm", algorithm));
            return this;
        }

        public TierBuilder compression(String algorithm, int block, int level) {
            tier.put("compression", Map.of("algorithm", algorithm, "block", block, "level", level));
            return this;
        }

        public TierBuilder retainTime(Duration time) {
            retain.put("time", Objects.requireNonNull(time, "time"));
            return this;
        }

        public TierBuilder retainSizePct(int percent) {
            retain.put("sizePct", percent);
            return this;
        }

        public TierBuilder retainSize(long bytes) {
            retain.put("size", bytes);
            return this;
        }

        public TierBuilder retainRows(long rows) {
            retain.put("rows", rows);
            return this;
        }

        /** Keeps an inventory at a key, which counts from the bucket's root. */
        public TierBuilder inventory(String location) {
            tier.put("inventory", Map.of("location", location));
            return this;
        }

        private Map<String, Object> document() {
            return tier;
        }
    }
}
