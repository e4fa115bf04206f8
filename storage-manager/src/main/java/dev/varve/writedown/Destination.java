package dev.varve.writedown;

import dev.varve.catalog.Partition;
import dev.varve.catalog.Place;
import dev.varve.disk.Folders;
import dev.varve.schema.Table;
import java.time.LocalDate;
import java.util.UUID;

/** Where new segments go: {@code <folder>/<table>/<segment>} in a store. */
record Destination(UUID store, String folder) {
    static Destination ordinal(UUID store, long ordinal) {
        return new Destination(store, Long.toString(ordinal));
    }

    static Destination date(UUID store, int date) {
        return new Destination(
                store,
                date == Partition.UNDATED
                        ? Place.UNDATED
                        : LocalDate.ofEpochDay(date).toString());
    }

    Place place(Table table, long segment) {
        return new Place(store, folder + "/" + Folders.label(table.name()) + "/" + segment);
    }
}
