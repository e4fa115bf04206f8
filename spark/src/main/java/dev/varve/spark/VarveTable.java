package dev.varve.spark;

import dev.varve.fault.Fault;
import dev.varve.writedown.Load;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** One table as it was when it was loaded, or last written to through this object. */
final class VarveTable implements SupportsRead, SupportsWrite {
    private final Options options;
    private final StructType struct;
    private @Nullable Pinned pinned;

    VarveTable(Options options) {
        this.options = options;
        this.pinned = new Pinned(options);
        this.struct = Types.struct(pinned.table().columns(), options.nanos());
    }

    Options options() {
        return options;
    }

    StructType struct() {
        return struct;
    }

    @Override
    public String name() {
        return "varve " + options.table();
    }

    @Override
    public org.apache.spark.sql.connector.catalog.Column[] columns() {
        return Stream.of(struct.fields())
                .map(field -> org.apache.spark.sql.connector.catalog.Column.create(field.name(), field.dataType()))
                .toArray(org.apache.spark.sql.connector.catalog.Column[]::new);
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ, TableCapability.BATCH_WRITE, TableCapability.TRUNCATE);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap ignored) {
        return new PushDown(pinned(), options);
    }

    /**
     * It lets go of its version, so that the files that the write replaces can go, and so that the write will be seen.
     */
    @Override
    public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
        if (options.namesAnInventory()) {
            throw Fault.request("an inventory is read-only; write through the database's assembly");
        }
        return new VarveWrite(options, options.assembly(), pinned().table(), Load.Mode.MERGE, this::unpin);
    }

    private synchronized Pinned pinned() {
        if (pinned == null) {
            Pinned fresh = new Pinned(options);
            if (!Types.struct(fresh.table().columns(), options.nanos()).equals(struct)) {
                throw Fault.request("the columns of table '" + options.table() + "' have changed; load it again");
            }
            pinned = fresh;
        }
        return pinned;
    }

    private synchronized void unpin() {
        if (pinned != null) {
            pinned.closeUnlessScanned();
            pinned = null;
        }
    }
}
