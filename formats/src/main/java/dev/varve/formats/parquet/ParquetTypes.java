package dev.varve.formats.parquet;

import dev.varve.type.ColumnType;
import dev.varve.type.Layout;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.NanoSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.UUIDType;

/** The Parquet form of each column type. Parquet has no duration, so those are plain counts of their unit. */
public final class ParquetTypes {
    /** Under this key a file lists the q names of its columns' types, with commas between. */
    public static final String TYPES_KEY = "varve.types";

    private ParquetTypes() {}

    /** The type of the values in a column's pages. */
    static ColumnType leaf(ColumnType type) {
        return type.layout() == Layout.LIST ? Vec.elementType(type) : type;
    }

    static Type physical(ColumnType leaf) {
        return switch (leaf) {
            case BOOLEAN -> Type.BOOLEAN;
            case GUID -> Type.FIXED_LEN_BYTE_ARRAY;
            case REAL -> Type.FLOAT;
            case FLOAT -> Type.DOUBLE;
            default -> !leaf.isWord() ? Type.BYTE_ARRAY : leaf.width() == Long.BYTES ? Type.INT64 : Type.INT32;
        };
    }

    /** The bytes of a number or a time in a page. */
    static int plainWidth(ColumnType leaf) {
        return Math.max(Integer.BYTES, leaf.width());
    }

    static List<String> path(Column column) {
        return column.type().layout() == Layout.LIST
                ? List.of(column.name(), "list", "element")
                : List.of(column.name());
    }

    static List<SchemaElement> schema(List<Column> columns) {
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(columns.size())));
        for (Column column : columns) {
            if (column.type().layout() != Layout.LIST) {
                schema.add(scalar(column.name(), column.type()).setField_id(column.id()));
                continue;
            }
            schema.add(new SchemaElement(column.name())
                    .setRepetition_type(FieldRepetitionType.OPTIONAL)
                    .setNum_children(1)
                    .setConverted_type(ConvertedType.LIST)
                    .setLogicalType(LogicalType.LIST(new ListType()))
                    .setField_id(column.id()));
            schema.add(new SchemaElement("list")
                    .setRepetition_type(FieldRepetitionType.REPEATED)
                    .setNum_children(1));
            schema.add(scalar("element", leaf(column.type())));
        }
        return schema;
    }

    private static SchemaElement scalar(String name, ColumnType type) {
        SchemaElement element =
                new SchemaElement(name).setType(physical(type)).setRepetition_type(FieldRepetitionType.OPTIONAL);
        return switch (type) {
            case GUID -> element.setType_length(type.width()).setLogicalType(LogicalType.UUID(new UUIDType()));
            case BYTE ->
                element.setConverted_type(ConvertedType.UINT_8)
                        .setLogicalType(LogicalType.INTEGER(new IntType((byte) 8, false)));
            case SHORT ->
                element.setConverted_type(ConvertedType.INT_16)
                        .setLogicalType(LogicalType.INTEGER(new IntType((byte) 16, true)));
            case CHAR, SYMBOL, STRING ->
                element.setConverted_type(ConvertedType.UTF8).setLogicalType(LogicalType.STRING(new StringType()));
            case DATE, MONTH ->
                element.setConverted_type(ConvertedType.DATE).setLogicalType(LogicalType.DATE(new DateType()));
            case TIMESTAMP ->
                element.setLogicalType(
                        LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.NANOS(new NanoSeconds()))));
            case DATETIME ->
                element.setConverted_type(ConvertedType.TIMESTAMP_MILLIS)
                        .setLogicalType(
                                LogicalType.TIMESTAMP(new TimestampType(true, TimeUnit.MILLIS(new MilliSeconds()))));
            default -> element;
        };
    }
}
