package dev.varve.assembly;

import static dev.varve.assembly.Quantities.durationText;
import static dev.varve.assembly.Quantities.sizeText;
import static java.util.stream.Collectors.joining;

import dev.varve.fault.Spelling;
import dev.varve.policy.Compression;
import dev.varve.policy.Retain;
import dev.varve.policy.Schedule;
import dev.varve.policy.StoragePolicy;
import dev.varve.policy.Store;
import dev.varve.policy.Tier;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.Attribute;
import dev.varve.spec.BusSpec;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.EngineSettings;
import dev.varve.spec.TableSpec;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Says in plain words what an assembly means. */
final class CheckReport {

    private final AssemblySpec spec;
    private final StoragePolicy policy;
    private final StringBuilder text = new StringBuilder();

    private CheckReport(AssemblySpec spec) {
        this.spec = spec;
        this.policy = spec.policy();
    }

    static String render(CheckedAssembly assembly) {
        AssemblySpec spec = assembly.spec();
        CheckReport report = new CheckReport(spec);
        report.heading(assembly.warnings().size());
        report.part("Tables", spec.tables().stream().flatMap(CheckReport::table));
        report.part(
                "Derived tables",
                spec.processors().stream()
                        .map(processor -> processor.table().name() + ": " + processor.type() + " of "
                                + String.join(", ", processor.sources()) + ", by "
                                + String.join(", ", processor.table().primaryKeys()) + "; "
                                + processor.table().columns().stream()
                                        .map(ColumnSpec::name)
                                        .collect(joining(", "))));
        report.part("Tiers", spec.policy().tiers().stream().flatMap(report::tier));
        report.part("Engine", report.engine());
        report.part("Notices", notices(assembly));
        report.part("Warnings", assembly.warnings().stream());
        return report.text.toString();
    }

    private void heading(int warnings) {
        text.append("Assembly '" + spec.name() + "' is valid");
        text.append(warnings == 0 ? ".\n" : ", with " + Spelling.counted(warnings, "warning") + ".\n");
        spec.labels().forEach((key, value) -> text.append("  label " + key + ": " + value + "\n"));
    }

    private void part(String title, Stream<String> content) {
        List<String> lines = content.toList();
        if (!lines.isEmpty()) {
            text.append('\n').append(title).append('\n');
            lines.forEach(line -> text.append("  ").append(line.stripTrailing()).append('\n'));
        }
    }

    private static Stream<String> table(TableSpec table) {
        List<String> facts = new ArrayList<>();
        facts.add(table.partitioned() ? "partitioned by the date of " + table.partitionColumn() : "not partitioned");
        facts.add(
                table.sortColumns().isEmpty()
                        ? "in order of arrival"
                        : "sorted by " + String.join(", ", table.sortColumns()));
        if (!table.primaryKeys().isEmpty()) {
            facts.add("the newest row wins for each " + String.join(", ", table.primaryKeys()));
        }
        if (table.blockSize() > 0) {
            facts.add("flushed at " + Spelling.counted(table.blockSize(), "row"));
        }
        if (table.oldName() != null) {
            facts.add("was " + table.oldName());
        }
        int width = table.columns().stream()
                .mapToInt(column -> width(column.name()))
                .max()
                .orElse(0);
        return Stream.concat(
                Stream.of(table.name() + ": " + String.join("; ", facts)),
                table.columns().stream()
                        .map(column -> "  " + pad(column.name(), width)
                                + pad(column.type().qName(), 10) + String.join("; ", facts(table, column))));
    }

    private static List<String> facts(TableSpec table, ColumnSpec column) {
        List<String> facts = new ArrayList<>();
        if (table.sortColumns().indexOf(column.name()) == 0) {
            if (column.attributes().containsValue(Attribute.PARTED)) {
                facts.add("run index");
            } else if (column.attributes().containsValue(Attribute.SORTED)) {
                facts.add("binary search");
            }
        }
        if (column.indexed()) {
            facts.add("Bloom filter");
        }
        if (column.unique()) {
            facts.add(table.partitioned() ? "unique within a date" : "unique");
        }
        if (column.name().equals(table.arrivalColumn())) {
            facts.add("time of arrival");
        }
        if (column.foreign() != null) {
            facts.add("refers to " + column.foreign());
        }
        if (column.oldName() != null) {
            facts.add("was " + column.oldName());
        }
        return facts;
    }

    private Stream<String> tier(Tier tier) {
        List<String> lines = switch (tier.mount().partition()) {
            case NONE -> List.of(intervals(policy.schedule()));
            case ORDINAL ->
                List.of("Rows move to their dates every day at "
                        + DateTimeFormatter.ISO_LOCAL_TIME.format(
                                policy.schedule().snap()) + " UTC.");
            case DATE -> dateTier(tier);
        };
        return Stream.concat(
                Stream.of(tier.name() + (tier.implied() ? " (implied)" : "") + ": " + tier.store()),
                lines.stream().map(line -> "  " + line));
    }

    private String intervals(Schedule schedule) {
        return "Rows are written down every " + durationText(schedule.freq())
                + (schedule.offset().isZero() ? "" : ", shifted by " + durationText(schedule.offset()))
                + ", or on reaching " + sizeText(spec.settings().streamBudgetBytes()) + ".";
    }

    private List<String> dateTier(Tier tier) {
        List<String> lines = new ArrayList<>();
        Compression compression = tier.compression();
        if (tier.store() instanceof Store.Remote) {
            lines.add("An object store of Parquet files"
                    + (tier.inventory() == null ? "." : ", with an inventory at " + tier.inventory() + "."));
        } else if (compression.algorithm() != Compression.Algorithm.NONE) {
            lines.add("Compressed with " + Value.word(compression.algorithm()) + " at level " + compression.level()
                    + ", in blocks of " + sizeText(1L << compression.block()) + ".");
        }
        lines.add(retention(tier));
        return lines;
    }

    private String retention(Tier tier) {
        Retain retain = tier.retain();

        List<String> limits = new ArrayList<>();
        if (retain.time() != null) {
            limits.add("at " + durationText(policy.ageLimit(tier)) + " old");
        }
        if (retain.sizePct() > 0 && !tier.holdsObjects()) {
            limits.add("when the tier passes " + retain.sizePct() + "% of its file system");
        }
        if (retain.size() > 0) {
            limits.add("when the tier passes " + sizeText(retain.size()));
        }
        if (retain.rows() > 0) {
            limits.add("when the tier passes " + Spelling.counted(retain.rows(), "row"));
        }
        if (limits.isEmpty()) {
            return "Dates are kept for ever.";
        }
        String when = String.join(", or ", limits);
        int next = policy.dateTiers().indexOf(tier) + 1;
        return next < policy.dateTiers().size()
                ? "Dates move to " + policy.dateTiers().get(next).name() + " " + when + "."
                : "Dates expire " + when + ", and are DELETED "
                        + durationText(spec.settings().expiryGrace()) + " later.";
    }

    private Stream<String> engine() {
        EngineSettings settings = spec.settings();
        String journal = switch (settings.journalSync()) {
            case FSYNC -> spec.journalFolder() + "; an acknowledged batch survives a power loss";
            case OS -> spec.journalFolder() + "; an acknowledged batch survives a crash, not a power loss";
            case NONE -> "none; a crash loses the rows of the current interval";
        };
        return Stream.concat(
                Stream.of(
                        "bus: " + bus(spec.bus()),
                        "journal: " + journal
                                + (settings.journalArchive() == null
                                        ? ""
                                        : "; closed files go to " + settings.journalArchive()),
                        "catalog: " + spec.catalogFolder(),
                        "types: " + (settings.enforceSchema() ? "exact only" : "exact, or converted without loss"),
                        "sort memory: " + sizeText(settings.sortLimitBytes())),
                spec.dapInstances().stream()
                        .map(dap -> "read-only instance " + dap.name() + ": " + String.join(", ", dap.mounts())));
    }

    /** A custom bus's nodes are left out: they are free text, and may hold credentials. */
    private static String bus(BusSpec bus) {
        String nodes = String.join(", ", bus.nodes());
        return switch (bus.protocol()) {
            case BUILTIN -> "built in";
            case KAFKA ->
                "Kafka topic " + String.join(", ", bus.topics().keySet()) + " at " + nodes
                        + (bus.share().equals(BusSpec.Share.ALL) ? "" : ", " + bus.share());
            case TP -> "tickerplant at " + nodes;
            case CUSTOM -> "custom";
        };
    }

    private static Stream<String> notices(CheckedAssembly assembly) {
        List<String> notices = new ArrayList<>(assembly.notices());
        if (!assembly.idleKeys().isEmpty()) {
            notices.add("These KX keys have no effect here: " + String.join(", ", assembly.idleKeys()) + ".");
        }

        return notices.stream();
    }

    private static String pad(String text, int width) {
        return text + " ".repeat(Math.max(0, width - width(text)) + 2);
    }

    /** Combining marks take no room of their own. */
    private static int width(String text) {
        return (int) text.codePoints()
                .filter(c -> Character.getType(c) != Character.NON_SPACING_MARK)
                .count();
    }
}
