package dev.varve.ingest;

import static java.util.stream.Collectors.toSet;

import dev.varve.arrow.Conversions;
import dev.varve.fault.Fault;
import dev.varve.fault.Spelling;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.Visible;
import dev.varve.spec.AssemblySpec;
import dev.varve.spec.TableSpec;
import dev.varve.vector.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Describes an assembly's tables to the readers of files and messages. */
public final class Targets {
    private Targets() {}

    public static Target of(AssemblySpec assembly, String name) {
        TableSpec table = assembly.table(name)
                .orElseThrow(() -> Fault.request("there is no table " + Visible.excerpt(name) + "; "
                        + Spelling.hint(
                                name,
                                assembly.tables().stream().map(TableSpec::name).toList())));
        List<Column> columns = new ArrayList<>();
        table.columns().forEach(column -> columns.add(new Column(columns.size(), column.name(), column.type())));
        return new Target(
                columns,
                Stream.ofNullable(table.arrivalColumn()).collect(toSet()),
                // A null in the arrival column is filled in, even where that partitions the table.
                columns.stream()
                        .filter(column -> table.partitioned()
                                && column.name().equals(table.partitionColumn())
                                && !column.name().equals(table.arrivalColumn()))
                        .findFirst()
                        .orElse(null),
                assembly.settings().enforceSchema() ? Conversions.NONE : Conversions.LOSSLESS);
    }
}
