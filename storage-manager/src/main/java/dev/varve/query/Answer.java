package dev.varve.query;

import dev.varve.fault.Fault;
import dev.varve.memory.Shared;
import dev.varve.pipeline.Block;
import dev.varve.pipeline.Blocks;
import dev.varve.type.ArrowTypes;
import dev.varve.vector.Column;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/** The result of a query, computed as it is read. It keeps its snapshot until its last row is read or it is closed. */
public final class Answer implements Blocks {
    private final List<Column> columns;
    private final ZoneId zone;
    private final Blocks blocks;
    private final Shared held;
    private boolean closed;

    /** What ended the answer early. It is thrown again, so that a caller cannot take a part for the whole. */
    private @Nullable RuntimeException failure;

    Answer(List<Column> columns, ZoneId zone, Blocks blocks, Shared held) {
        this.columns = columns;
        this.zone = zone;
        this.blocks = blocks;
        this.held = held;
    }

    /** Takes over some blocks that need no snapshot. */
    public static Answer of(List<Column> columns, ZoneId zone, Blocks blocks) {
        return new Answer(columns, zone, blocks, Shared.of(List.of()));
    }

    /** A block's vectors have these types, but that symbols and chars may come as strings. */
    public List<Column> columns() {
        return columns;
    }

    /** In which instants are to be shown. */
    public ZoneId zone() {
        return zone;
    }

    public Schema arrowSchema() {
        String zoneName = zone.normalized().equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
        return new Schema(columns.stream()
                .map(column -> ArrowTypes.field(column.name(), column.type(), zoneName))
                .toList());
    }

    @Override
    public synchronized @Nullable Block next() {
        if (failure != null) {
            throw failure;
        }
        Block block = null;
        try {
            block = closed ? null : blocks.next();
            return block;
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        } finally {
            if (block == null) {
                release();
            }
        }
    }

    @Override
    public synchronized void close() {
        if (failure == null && !closed) {
            failure = new Fault(Fault.Kind.STATE, "the result is closed");
        }
        release();
    }

    private void release() {
        if (!closed) {
            closed = true;
            try (held) {
                blocks.close();
            }
        }
    }
}
