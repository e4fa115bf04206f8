package dev.varve.formats.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;

/** An Arrow IPC stream. Arrow's own writer is bound to one root, and closes the stream with itself. */
final class IpcWriter implements BatchWriter {
    private final WriteChannel channel;

    IpcWriter(Schema schema, OutputStream out) throws IOException {
        channel = new WriteChannel(Channels.newChannel(out));
        MessageSerializer.serialize(channel, schema);
    }

    @Override
    public void write(VectorSchemaRoot batch) throws IOException {
        try (ArrowRecordBatch buffers = new VectorUnloader(batch).getRecordBatch()) {
            MessageSerializer.serialize(channel, buffers);
        }
    }

    @Override
    public void finish() throws IOException {
        ArrowStreamWriter.writeEndOfStream(channel, IpcOption.DEFAULT);
    }
}
