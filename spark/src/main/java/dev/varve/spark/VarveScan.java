package dev.varve.spark;

import static java.util.Objects.requireNonNull;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.query.Planner;
import dev.varve.request.GetData;
import dev.varve.request.Request;
import dev.varve.request.RequestCodec;
import dev.varve.schema.TableCodec;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A query of a pinned version, as tasks. Spark runs equal scans once. */
record VarveScan(Pinned pinned, Options options, Request request, StructType readSchema, String filters)
        implements Scan, Batch, SupportsReportStatistics {
    @Override
    public String description() {
        return "varve " + options.table() + ", PushedFilters: " + filters;
    }

    @Override
    public Batch toBatch() {
        return this;
    }

    @Override
    public ColumnarSupportMode columnarSupportMode() {
        return ColumnarSupportMode.SUPPORTED;
    }

    @Override
    public InputPartition[] planInputPartitions() {
        return pinned.slices(Planner.times(request, pinned.table())).toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
        return new Readers(
                Encoder.bytesOf(out -> TableCodec.encode(pinned.table(), out)),
                Encoder.bytesOf(out -> RequestCodec.encode(RequestCodec.whole(request), out)),
                options.nanos(),
                options.variables());
    }

    @Override
    public Statistics estimateStatistics() {
        long rows = pinned.rows(Planner.times(request, pinned.table()));
        return new Statistics() {
            @Override
            public OptionalLong sizeInBytes() {
                return OptionalLong.of(rows * Math.max(1, readSchema.defaultSize()));
            }

            @Override
            public OptionalLong numRows() {
                return OptionalLong.of(rows);
            }
        };
    }

    private record Readers(byte[] table, byte[] request, Options.Nanos nanos, Map<String, String> variables)
            implements PartitionReaderFactory {
        @Override
        public PartitionReader<InternalRow> createReader(InputPartition slice) {
            throw new UnsupportedOperationException("Varve is read by columns");
        }

        @Override
        public boolean supportColumnarReads(InputPartition slice) {
            return true;
        }

        @Override
        public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition slice) {
            return new SliceReader(
                    (Slice) slice,
                    TableCodec.decode(new Decoder("a task", ByteBuffer.wrap(table))),
                    GetData.of((Map<?, ?>)
                            requireNonNull(RequestCodec.decode(new Decoder("a task", ByteBuffer.wrap(request))))),
                    nanos,
                    variables);
        }

        @Override
        public String toString() {
            return "Readers";
        }
    }
}
