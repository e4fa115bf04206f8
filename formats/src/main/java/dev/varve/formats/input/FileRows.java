package dev.varve.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.varve.arrow.Screening;
import dev.varve.fault.BadValue;
import dev.varve.fault.Fault;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.read.BadRow;
import dev.varve.formats.read.Batch;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.ColumnMatcher;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Reject;
import dev.varve.formats.read.Target;
import dev.varve.formats.text.BadText;
import dev.varve.formats.text.Separators;
import dev.varve.vector.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;

/** One file's batches, with the columns that its folders give it, and without the rows that are rejected. */
final class FileRows implements Batches {
    private final Batches batches;
    private final Target target;
    private final ReadOptions options;
    private final OnBadRow onBadRow;
    private final BufferAllocator allocator;
    private final Map<Column, String> constants = new LinkedHashMap<>();

    FileRows(Content content, Target target, ReadOptions options, OnBadRow onBadRow, BufferAllocator allocator)
            throws IOException {
        this.target = target;
        this.options = options;
        this.onBadRow = onBadRow;
        this.allocator = allocator;
        ColumnMatcher matcher = new ColumnMatcher(target, options);
        content.input().constants().forEach((name, value) -> {
            try {
                int column = matcher.columnOf(name);
                if (column != ColumnMatcher.SKIPPED) {
                    constants.put(target.columns().get(column), value);
                    repeated(target.columns().get(column), value, 1).close();
                }
            } catch (BadRow | BadText e) {
                throw Fault.input(content.input().name() + ": in its folder's name, " + e.getMessage());
            }
        });
        batches = content.read(
                target.withOptional(
                        constants.keySet().stream().map(Column::name).toList()),
                options,
                onBadRow,
                allocator);
    }

    @Override
    public Optional<Batch> next() throws IOException {
        return batches.next().map(this::completed).map(batch -> onBadRow == OnBadRow.REJECT ? screened(batch) : batch);
    }

    @Override
    public void close() {
        batches.close();
    }

    /** A file's own values come before its folder's. What is then still absent is null. */
    private Batch completed(Batch batch) {
        Map<String, FieldVector> own = batch.vectors().stream().collect(toMap(FieldVector::getName, vector -> vector));
        List<FieldVector> vectors = new ArrayList<>();
        for (Column column : target.columns()) {
            FieldVector vector = own.get(column.name());
            if (vector != null && constants.containsKey(column) && vector.getNullCount() == batch.rows()) {
                vector.close();
                vector = null;
            }
            vectors.add(vector != null ? vector : repeated(column, constants.getOrDefault(column, ""), batch.rows()));
        }
        return batch.with(vectors);
    }

    private FieldVector repeated(Column column, String value, int rows) {
        ColumnBuilder builder = ColumnBuilder.of(
                column.type(), options.notationOf(column.name()).with(Separators.POINT));
        byte[] text = value.getBytes(UTF_8);
        for (int row = 0; row < rows; row++) {
            if (value.isEmpty()) {
                builder.addNull();
            } else {
                builder.add(text, 0, text.length);
            }
        }
        return builder.build(Target.field(column), allocator);
    }

    /** Finds what the engine would refuse. */
    private Batch screened(Batch batch) {
        Screening screening = new Screening(batch.dictionaries(), target.conversions(), target.partitionColumn());
        Map<Integer, Reject> bad = new HashMap<>();
        try {
            for (int c = 0; c < target.columns().size(); c++) {
                Column column = target.columns().get(c);
                screening.check(
                        batch.vectors().get(c),
                        column,
                        (row, cause) -> bad.computeIfAbsent(row, r -> batch.reject(r, column.name(), cause)));
            }
        } catch (BadValue wholeColumn) {
            batch.close();
            throw Fault.input(batch.origin().file() + ", " + wholeColumn.getMessage());
        }
        return batch.without(bad, allocator);
    }
}
