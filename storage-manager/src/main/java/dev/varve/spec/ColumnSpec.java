package dev.varve.spec;

import dev.varve.type.ColumnType;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A column as the assembly declares it.
 *
 * @param attributes as written, by key: {@code attrMem}, {@code attrOrd}, {@code attrDisk} or {@code attrObj}
 * @param indexed whether each block gets a Bloom filter: the column is grouped or unique, or it is parted but is not
 *     the first sort column
 */
public record ColumnSpec(
        String name,
        String description,
        ColumnType type,
        Map<String, Attribute> attributes,
        boolean indexed,
        @Nullable ForeignKey foreign,
        @Nullable String oldName) {

    /** Whether a value may occur only once in a date, or once in a table that is not partitioned. */
    public boolean unique() {
        return attributes.containsValue(Attribute.UNIQUE);
    }
}
