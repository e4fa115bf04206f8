package dev.varve.writedown;

import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.disk.Folders;
import dev.varve.schema.Table;
import dev.varve.segment.Summary;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where new segments go, and in what {@linkplain Summary#format format}. A local one is {@code
 * <partition>/<table>/<segment>}, and an object {@code <table>/prtn_date=<partition>/<segment>-<random>.parquet}.
 */
record Destination(UUID store, String partition, String format) {
    static Destination ordinal(UUID store, long ordinal) {
        return new Destination(store, Long.toString(ordinal), Summary.ARROW);
    }

    static Destination date(UUID store, int date, String format) {
        return new Destination(
                store,
                date == Partition.UNDATED
                        ? Place.UNDATED
                        : LocalDate.ofEpochDay(date).toString(),
                format);
    }

    /**
     * Other engines take all the objects under one folder for one table, so no two tables may share a label. An upload
     * replaces whatever has its key, so that has a random part.
     */
    Place place(Table table, long segment) {
        String label = Folders.label(table.name());
        if (!holdsObjects()) {
            return new Place(store, partition + "/" + label + "/" + segment);
        }
        String folder = label.equals(table.name()) ? label : label + "." + table.id();
        return new Place(
                store,
                folder + "/prtn_date=" + partition + "/" + segment + "-"
                        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt()) + ".parquet");
    }

    boolean holdsObjects() {
        return format.equals(Summary.PARQUET);
    }

    boolean holds(Piece piece) {
        return piece.place().store().equals(store) && piece.summary().format().equals(format);
    }
}
