package dev.varve.formats.kdb;

import static java.util.stream.Collectors.joining;

import dev.varve.fault.Fault;
import java.time.LocalDate;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table, open for reading: a partition, a whole table, or a log's record.
 *
 * @param place for messages
 * @param date the first date of the partition, or that of the log
 * @param number the value of an int partition
 */
record Part(
        Supplier<String> place,
        Flat.Columns content,
        @Nullable LocalDate date,
        @Nullable Long number) {
    Part {
        if (content.columns().stream().mapToLong(KdbColumn::rows).distinct().count() > 1) {
            throw Fault.input(place.get() + " is damaged: its columns differ in length: "
                    + IntStream.range(0, content.columns().size())
                            .mapToObj(c -> (content.names().isEmpty()
                                            ? ""
                                            : content.names().get(c) + " ")
                                    + content.columns().get(c).rows())
                            .collect(joining(", ")));
        }
        if (Set.copyOf(content.names()).size() < content.names().size()) {
            throw Fault.input(place.get() + " has two columns of one name");
        }
    }

    long rows() {
        return content.columns().isEmpty() ? 0 : content.columns().get(0).rows();
    }
}
