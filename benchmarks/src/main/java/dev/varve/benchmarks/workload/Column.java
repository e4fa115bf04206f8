package dev.varve.benchmarks.workload;

import java.util.Locale;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.Field;

/** A column of a workload's table. */
public record Column(String name, Kind kind) {
    /** A value is a {@code Long}, a {@code String}, a {@code Double} or a {@code Long}, in this order. */
    public enum Kind {
        TIMESTAMP,
        SYMBOL,
        FLOAT,
        LONG
    }

    /** The type's name in an assembly. */
    public String type() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    Field field() {
        MinorType type = switch (kind) {
            case TIMESTAMP -> MinorType.TIMESTAMPNANO;
            case SYMBOL -> MinorType.VARCHAR;
            case FLOAT -> MinorType.FLOAT8;
            case LONG -> MinorType.BIGINT;
        };
        return Field.nullable(name, type.getType());
    }
}
