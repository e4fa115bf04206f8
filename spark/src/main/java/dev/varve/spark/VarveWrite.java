package dev.varve.spark;

import dev.varve.disk.Decoder;
import dev.varve.disk.Disk;
import dev.varve.disk.Encoder;
import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.schema.Table;
import dev.varve.schema.TableCodec;
import dev.varve.spec.AssemblySpec;
import dev.varve.store.DateTiers;
import dev.varve.writedown.Load;
import dev.varve.writedown.LoadId;
import dev.varve.writedown.Shipment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.slf4j.LoggerFactory;

/**
 * One job's write. Each attempt at a task writes segments in a folder of its own under {@code staging}, and only those
 * of the attempts that Spark accepts are listed and loaded. So a task that is run twice, or dies, leaves nothing in the
 * table.
 *
 * @param ended is run when the table may have changed
 */
record VarveWrite(Options options, AssemblySpec assembly, Table table, Load.Mode mode, Runnable ended)
        implements SupportsTruncate, Write {
    /** Spark's {@code overwrite} is Varve's, which replaces only the dates that it has rows for. */
    @Override
    public WriteBuilder truncate() {
        return new VarveWrite(options, assembly, table, Load.Mode.OVERWRITE, ended);
    }

    @Override
    public Write build() {
        return this;
    }

    @Override
    public String description() {
        return toString();
    }

    @Override
    public BatchWrite toBatch() {
        return new SparkJob(assembly.stagingFolder().resolve("spark-" + UUID.randomUUID()), this);
    }

    @Override
    public String toString() {
        return "varve " + table.name();
    }

    private static final class SparkJob implements BatchWrite {
        private final Disk disk = new LocalDisk();
        private final Path folder;
        private final VarveWrite write;
        private final Committer committer;
        private final LoadId id;

        SparkJob(Path folder, VarveWrite write) {
            this.folder = folder;
            this.write = write;
            this.id = new LoadId(write.table.id(), write.options.id().orElse(String.valueOf(folder.getFileName())));
            this.committer = write.options
                    .daemon()
                    .<Committer>map(url -> new DaemonCommitter(url, Options.environment(write.options.variables())))
                    .orElseGet(() -> new OwnCommitter(write.assembly));
        }

        @Override
        public DataWriterFactory createBatchWriterFactory(PhysicalWriteInfo info) {
            committer.check();
            Folders.create(disk, folder);
            return new Writers(
                    folder.toString(),
                    Encoder.bytesOf(out -> TableCodec.encode(write.table, out)),
                    DateTiers.formatOf(write.assembly.policy().dateTiers().get(0)),
                    write.options.nanos());
        }

        /**
         * Attempts share no files, so they need no arbiter, which would fail the job if one died after it had finished.
         */
        @Override
        public boolean useCommitCoordinator() {
            return false;
        }

        /** Messages come in the order of their partitions, which is then that of the rows' arrival. */
        @Override
        public void commit(WriterCommitMessage[] messages) {
            write.ended.run();
            List<Shipment.Item> items = Stream.of(messages)
                    .flatMap(message -> ((ShipWriter.Written) message).decode().stream())
                    .toList();
            committer.commit(new Shipment(id.name(), write.table, items), folder, write.mode);
            cleanUp();
        }

        @Override
        public void abort(WriterCommitMessage[] messages) {
            write.ended.run();
            if (!committer.mayStillCommit()) {
                cleanUp();
            }
        }

        @Override
        public String toString() {
            return write.toString();
        }

        /** The database has links or copies of its own. Nothing here may fail a write that is committed. */
        private void cleanUp() {
            try {
                Folders.deleteTree(disk, folder);
            } catch (Fault fault) {
                LoggerFactory.getLogger(VarveWrite.class)
                        .warn("{} is left to be deleted: {}", folder, fault.getMessage());
            }
        }
    }

    private record Writers(String folder, byte[] table, String format, Options.Nanos nanos)
            implements DataWriterFactory {
        @Override
        public DataWriter<InternalRow> createWriter(int partition, long task) {
            return new ShipWriter(
                    Path.of(folder), TableCodec.decode(new Decoder("a task", ByteBuffer.wrap(table))), format, nanos);
        }
    }
}
