package dev.varve.formats.read;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;

/**
 * Some rows of one file, with a vector for some of a table's columns, under their names. Closing it releases the
 * vectors. The rest is valid until the next batch is asked for.
 *
 * @param position of each row in its file
 * @param text of each row, for a {@link Reject}
 * @param rejects the rows from this stretch of the file that are not in the vectors
 */
public record Batch(
        Origin origin,
        List<FieldVector> vectors,
        int rows,
        DictionaryProvider dictionaries,
        IntToLongFunction position,
        IntFunction<String> text,
        List<Reject> rejects)
        implements AutoCloseable {
    public static final DictionaryProvider NO_DICTIONARIES = new DictionaryProvider.MapDictionaryProvider();

    public Reject reject(int row, String column, String cause) {
        return new Reject(origin, position.applyAsLong(row), column, cause, text.apply(row));
    }

    /** Takes this batch's place, with vectors that have taken that of its own. */
    public Batch with(List<FieldVector> others) {
        return new Batch(origin, others, rows, dictionaries, position, text, rejects);
    }

    /** Takes this batch's place, with some rows moved to its rejects. */
    public Batch without(Map<Integer, Reject> bad, BufferAllocator allocator) {
        if (bad.isEmpty()) {
            return this;
        }
        int[] kept =
                IntStream.range(0, rows).filter(row -> !bad.containsKey(row)).toArray();
        try (Batch whole = this) {
            return new Batch(
                    origin,
                    whole.vectors.stream()
                            .map(vector -> RowCopies.of(vector, kept, allocator))
                            .toList(),
                    kept.length,
                    dictionaries,
                    row -> position.applyAsLong(kept[row]),
                    row -> text.apply(kept[row]),
                    Stream.concat(rejects.stream(), bad.values().stream())
                            .sorted(Comparator.comparingLong(Reject::position))
                            .toList());
        }
    }

    @Override
    public void close() {
        vectors.forEach(FieldVector::close);
    }
}
