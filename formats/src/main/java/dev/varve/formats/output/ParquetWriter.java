package dev.varve.formats.output;

import dev.varve.formats.parquet.ParquetExport;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;

/** A Parquet file. */
final class ParquetWriter implements BatchWriter {
    private final ParquetExport export;

    ParquetWriter(Schema schema, OutputStream out) {
        WritableByteChannel channel = Channels.newChannel(out);
        export = new ParquetExport(schema, bytes -> {
            try {
                channel.write(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @Override
    public void write(VectorSchemaRoot batch) {
        export.write(batch);
    }

    @Override
    public void finish() {
        export.finish();
    }

    @Override
    public void close() {
        export.close();
    }
}
