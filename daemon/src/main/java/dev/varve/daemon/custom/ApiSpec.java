package dev.varve.daemon.custom;

import dev.varve.type.ColumnType;
import java.util.List;

/** What is known of an API without its code. */
public record ApiSpec(String name, String description, List<Parameter> parameters, String aggregation) {
    public static final String GET_DATA = ".kxi.getData";

    /** The aggregation that concatenates. */
    public static final String RAZE = "raze";

    public record Parameter(String name, ColumnType type, boolean required, String description) {}
}
