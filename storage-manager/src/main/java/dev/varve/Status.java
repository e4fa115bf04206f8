package dev.varve;

import dev.varve.catalog.Partition;
import dev.varve.catalog.StoredSegment;
import dev.varve.migration.Outlook;
import dev.varve.policy.Mount;
import dev.varve.schema.Table;
import dev.varve.store.Setting;
import dev.varve.store.Snapshot;
import dev.varve.store.Source;
import dev.varve.vector.Column;
import dev.varve.vector.Stats;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a database holds, from its catalog and its stream tier alone. Rows are counted as stored: one that a newer row
 * with the same primary key has replaced counts until the two are merged.
 */
public final class Status {
    private final List<TierStatus> tiers;
    private final List<TableStatus> tables;

    private final List<String> warnings;

    Status(Snapshot snapshot) {
        this.warnings = Outlook.warnings(snapshot.version(), snapshot.setting().expiryGrace());
        Map<UUID, List<StoredSegment>> byStore = snapshot.version()
                .segments()
                .collect(Collectors.groupingBy(s -> s.place().store()));
        this.tiers = snapshot.setting().tiers().stream()
                .map(tier -> tier.partition() == Mount.Partition.NONE
                        ? new TierStatus(tier.name(), snapshot.streamRows(), snapshot.streamBytes(), 0)
                        : tier(tier, tier.store().map(byStore::get).orElse(List.of())))
                .toList();
        this.tables = snapshot.tables().all().stream()
                .map(table -> new TableStatus(table, snapshot.dates(table).values()))
                .toList();
    }

    /** From the newest rows to the oldest. */
    public List<TierStatus> tiers() {
        return tiers;
    }

    /** In the assembly's order. */
    public List<TableStatus> tables() {
        return tables;
    }

    /** What needs attention: the dates that the last migration found due for deletion. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return "Status[tiers=" + tiers + ", tables=" + tables + "]";
    }

    private static TierStatus tier(Setting.TierStore tier, List<StoredSegment> segments) {
        return new TierStatus(
                tier.name(),
                segments.stream().mapToLong(s -> s.summary().rows()).sum(),
                segments.stream().mapToLong(s -> s.summary().bytes()).sum(),
                segments.stream()
                        .map(s -> tier.partition() == Mount.Partition.DATE
                                ? s.partition().date()
                                : Integer.parseInt(s.place().partitionFolder()))
                        .filter(partition -> partition != Partition.UNDATED)
                        .distinct()
                        .count());
    }

    /** One tier, over all tables. */
    public static final class TierStatus {
        private final String name;
        private final long rows;
        private final long bytes;
        private final long partitions;

        private TierStatus(String name, long rows, long bytes, long partitions) {
            this.name = name;
            this.rows = rows;
            this.bytes = bytes;
            this.partitions = partitions;
        }

        public String name() {
            return name;
        }

        public long rows() {
            return rows;
        }

        /** On disk, or for the stream tier in memory. */
        public long bytes() {
            return bytes;
        }

        /** Ordinals or dates. The stream tier has none. */
        public long partitions() {
            return partitions;
        }

        @Override
        public String toString() {
            return name + "[rows=" + rows + ", bytes=" + bytes + ", partitions=" + partitions + "]";
        }
    }

    /** One table, over all tiers. */
    public static final class TableStatus {
        private final String name;
        private final long rows;
        private final long dates;
        private final @Nullable Instant earliest;
        private final @Nullable Instant latest;

        private TableStatus(Table table, Collection<List<Source>> byDate) {
            List<Source> sources = byDate.stream().flatMap(List::stream).toList();
            Stats times = sources.stream().map(Source::times).reduce(Stats.NO_ROWS, Stats::plus);
            Column time = times.min() <= times.max() ? table.time() : null;
            this.name = table.name();
            this.rows = sources.stream().mapToLong(Source::rowCount).sum();
            this.dates = table.partitioned() ? byDate.size() : 0;
            this.earliest = time == null ? null : instant(time, times.min());
            this.latest = time == null ? null : instant(time, times.max());
        }

        public String name() {
            return name;
        }

        public long rows() {
            return rows;
        }

        /** How many dates have rows; 0 for a table that is not partitioned. */
        public long dates() {
            return dates;
        }

        /** The least value of the partition column. A date stands for its midnight, UTC. */
        public Optional<Instant> earliest() {
            return Optional.ofNullable(earliest);
        }

        public Optional<Instant> latest() {
            return Optional.ofNullable(latest);
        }

        @Override
        public String toString() {
            return name + "[rows=" + rows + ", dates=" + dates + ", earliest=" + earliest + ", latest=" + latest + "]";
        }

        private static Instant instant(Column time, long word) {
            return Instant.EPOCH.plus(Duration.ofNanos(time.type().unitNanos()).multipliedBy(word));
        }
    }
}
