package dev.varve.cli.terminal;

import static java.util.stream.Collectors.joining;

import dev.varve.Status;
import dev.varve.Status.TableStatus;
import dev.varve.Status.TierStatus;
import dev.varve.archive.JournalFile;
import dev.varve.daemon.service.JsonText;
import dev.varve.daemon.service.StatusJson;
import dev.varve.fault.Spelling;
import java.util.List;

/** What a database holds, for people and for scripts. */
public final class StatusReport {

    private StatusReport() {}

    public static String journal(List<JournalFile> files) {
        Grid grid = new Grid("timeline", "first", "last", "first time", "last time", "size", "file").leftAligned(6);
        files.forEach(file -> grid.add(
                file.timeline().toString().substring(0, 8),
                Long.toString(file.first()),
                Long.toString(file.last()),
                StatusJson.TIME.format(file.firstTime()),
                StatusJson.TIME.format(file.lastTime()),
                Amounts.size(file.bytes()),
                file.name()));
        return grid.toString();
    }

    /** One line, without its end. */
    public static String summary(Status status) {
        return status.tiers().stream()
                .map(tier -> Spelling.counted(tier.rows(), "row") + " in " + tier.name())
                .collect(joining(", "));
    }

    public static String tiers(Status status) {
        Grid grid = new Grid("tier", "rows", "size", "partitions");
        for (TierStatus tier : status.tiers()) {
            grid.add(
                    tier.name(),
                    Amounts.grouped(tier.rows()),
                    Amounts.size(tier.bytes()),
                    Amounts.grouped(tier.partitions()));
        }
        return grid.toString();
    }

    public static String tables(Status status) {
        Grid grid = new Grid("table", "rows", "dates", "earliest", "latest");
        for (TableStatus table : status.tables()) {
            grid.add(
                    table.name(),
                    Amounts.grouped(table.rows()),
                    Amounts.grouped(table.dates()),
                    table.earliest().map(StatusJson.TIME::format).orElse(""),
                    table.latest().map(StatusJson.TIME::format).orElse(""));
        }
        return grid.toString();
    }

    /** One line. */
    public static String json(Status status) {
        return JsonText.of(StatusJson.of(status)) + "\n";
    }
}
