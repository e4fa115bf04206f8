package dev.varve.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.ForeignAllocation;
import org.apache.arrow.memory.util.MemoryUtil;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Schema;

/** Serves one batch from read-only mappings, as queries do, so that any write to it is a memory fault. */
final class ReadOnlyBatch extends ArrowReader {
    private final VectorSchemaRoot source;
    private final Path folder;
    /** A mapping lasts only while its buffer is reachable. */
    private final Map<Long, ByteBuffer> mappings = new HashMap<>();

    private boolean served;

    ReadOnlyBatch(VectorSchemaRoot source, Path folder, BufferAllocator allocator) {
        super(allocator);
        this.source = source;
        this.folder = folder;
    }

    @Override
    public boolean loadNextBatch() throws IOException {
        if (served) {
            return false;
        }
        served = true;
        ensureInitialized();
        List<ArrowBuf> mapped = new ArrayList<>();
        try (ArrowRecordBatch batch = new VectorUnloader(source).getRecordBatch()) {
            for (ArrowBuf buffer : batch.getBuffers()) {
                mapped.add(map(buffer));
            }
            loadRecordBatch(new ArrowRecordBatch(batch.getLength(), batch.getNodes(), mapped));
        }
        mapped.forEach(ArrowBuf::close);
        return true;
    }

    private ArrowBuf map(ArrowBuf buffer) throws IOException {
        byte[] bytes = new byte[(int) buffer.readableBytes()];
        buffer.getBytes(0, bytes);
        try (FileChannel file = FileChannel.open(Files.write(Files.createTempFile(folder, "buffer", ""), bytes))) {
            ByteBuffer mapping = file.map(FileChannel.MapMode.READ_ONLY, 0, bytes.length);
            long address = MemoryUtil.getByteBufferAddress(mapping);
            mappings.put(address, mapping);
            return allocator.wrapForeignAllocation(new ForeignAllocation(bytes.length, address) {
                @Override
                protected void release0() {
                    mappings.remove(address);
                }
            });
        }
    }

    @Override
    public long bytesRead() {
        return 0;
    }

    @Override
    protected void closeReadSource() {
        source.close();
    }

    @Override
    protected Schema readSchema() {
        return source.getSchema();
    }
}
