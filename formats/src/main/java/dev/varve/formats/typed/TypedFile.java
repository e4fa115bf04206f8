package dev.varve.formats.typed;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.Field;

/** A file whose columns have types. What is wrong in it is a {@link dev.varve.fault.Fault} of kind {@code INPUT}. */
public interface TypedFile extends AutoCloseable {
    /**
     * Marks a text field whose values are instants in ISO 8601, which no Arrow type has the range and precision for.
     */
    String INSTANTS_KEY = "varve.instants";

    String name();

    /** A dictionary-encoded field has the type of its values. */
    List<Field> fields();

    /**
     * The next rows of some fields, which are the same in every call. The vectors stay the file's, until the next call.
     */
    Optional<List<FieldVector>> next(int[] fields) throws IOException;

    DictionaryProvider dictionaries();

    @Override
    void close();
}
