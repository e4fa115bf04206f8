package dev.varve.spark;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** What {@code format("varve")} finds. */
public final class VarveSource implements TableProvider, DataSourceRegister {
    /** Spark asks for the schema and then for the table, and both must be of one version. */
    private @Nullable VarveTable inferred;

    @Override
    public String shortName() {
        return "varve";
    }

    @Override
    public StructType inferSchema(CaseInsensitiveStringMap options) {
        inferred = new VarveTable(Options.of(options.asCaseSensitiveMap()));
        return inferred.struct();
    }

    @Override
    public org.apache.spark.sql.connector.catalog.Table getTable(
            StructType schema, Transform[] partitioning, Map<String, String> properties) {
        Options options = Options.of(properties);
        VarveTable table = inferred != null && inferred.options().equals(options) ? inferred : new VarveTable(options);
        inferred = null;
        return table;
    }
}
