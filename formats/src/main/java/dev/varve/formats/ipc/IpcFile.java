package dev.varve.formats.ipc;

import static java.util.Objects.requireNonNull;

import dev.varve.fault.Fault;
import dev.varve.formats.read.Seekable;
import dev.varve.formats.text.Visible;
import dev.varve.formats.typed.TypedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.arrow.vector.util.DictionaryUtility;
import org.apache.arrow.vector.util.VectorBatchAppender;

/** An Arrow stream, or a file, which is also what Feather is. */
public final class IpcFile implements TypedFile {
    private static final int TRAILER_BYTES = 10;

    private interface Frames {
        Optional<Frame> next() throws IOException;
    }

    private interface Step<T> {
        T run() throws IOException;
    }

    private final String name;
    private final Schema schema;
    private final Frames frames;
    private final long mostBatchBytes;
    private final BufferAllocator allocator;
    private final Map<Long, Dictionary> dictionaries = new HashMap<>();
    private final VectorSchemaRoot root;

    private IpcFile(String name, Schema schema, Frames frames, long mostBatchBytes, BufferAllocator allocator) {
        this.name = name;
        this.schema = schema;
        this.frames = frames;
        this.mostBatchBytes = mostBatchBytes;
        this.allocator = allocator;
        List<Field> inMemory = schema.getFields().stream()
                .map(field -> DictionaryUtility.toMemoryFormat(field, allocator, dictionaries))
                .toList();
        this.root = VectorSchemaRoot.create(new Schema(inMemory), allocator);
    }

    public static IpcFile ofStream(String name, InputStream in, BufferAllocator allocator) throws IOException {
        return ofStream(name, in, Frame.MOST_BODY_BYTES, allocator);
    }

    /** A batch is refused if it expands to more than {@code mostBatchBytes}. */
    public static IpcFile ofMessage(String name, byte[] stream, long mostBatchBytes, BufferAllocator allocator)
            throws IOException {
        return ofStream(name, new Frame.InMemory(stream), mostBatchBytes, allocator);
    }

    private static IpcFile ofStream(String name, InputStream in, long mostBatchBytes, BufferAllocator allocator)
            throws IOException {
        return guarded(name, () -> {
            Message first = Frame.read(in).map(Frame::message).orElse(null);
            Frame.require(
                    first != null && first.headerType() == MessageHeader.Schema, "it does not start with a schema");
            Schema schema = Schemas.read((org.apache.arrow.flatbuf.Schema)
                    requireNonNull(first).header(new org.apache.arrow.flatbuf.Schema()));
            Frames frames = () -> {
                Optional<Frame> frame = Frame.read(in);
                Frame.require(frame.isPresent() || in.read() < 0, "there is more after the end of the stream");
                return frame;
            };
            return new IpcFile(name, schema, frames, mostBatchBytes, allocator);
        });
    }

    public static IpcFile ofFile(String name, Seekable file, BufferAllocator allocator) throws IOException {
        return guarded(name, () -> {
            byte[] trailer = file.bytes(Math.max(0, file.size() - TRAILER_BYTES), TRAILER_BYTES);
            Frame.require(
                    new String(trailer, StandardCharsets.ISO_8859_1).endsWith("ARROW1"),
                    "it has no footer, so it was cut short");
            int length = Frame.littleEndian(trailer).getInt();
            Frame.require(length > 0 && length <= file.size() - TRAILER_BYTES, "its footer is longer than the file");
            Footer footer = Footer.getRootAsFooter(
                    Frame.littleEndian(file.bytes(file.size() - TRAILER_BYTES - length, length)));
            PrimitiveIterator.OfLong offsets = LongStream.concat(
                            IntStream.range(0, footer.dictionariesLength())
                                    .mapToLong(i -> footer.dictionaries(i).offset()),
                            IntStream.range(0, footer.recordBatchesLength())
                                    .mapToLong(i -> footer.recordBatches(i).offset()))
                    .iterator();
            Frames frames = () -> offsets.hasNext()
                    ? Optional.of(Frame.read(file.from(Objects.checkIndex(offsets.nextLong(), file.size())))
                            .orElseThrow())
                    : Optional.empty();
            return new IpcFile(name, Schemas.read(footer.schema()), frames, Frame.MOST_BODY_BYTES, allocator);
        });
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Field> fields() {
        return schema.getFields();
    }

    @Override
    public Optional<List<FieldVector>> next(int[] fields) throws IOException {
        return guarded(name, () -> {
            for (Optional<Frame> frame = frames.next(); frame.isPresent(); frame = frames.next()) {
                Message message = frame.get().message();
                if (message.headerType() == MessageHeader.RecordBatch) {
                    load(frame.get(), (RecordBatch) message.header(new RecordBatch()), root);
                    List<FieldVector> vectors =
                            Arrays.stream(fields).mapToObj(root::getVector).toList();
                    vectors.forEach(Vectors::check);
                    return Optional.of(vectors);
                }
                Frame.require(message.headerType() == MessageHeader.DictionaryBatch, "a message is of an unknown kind");
                loadDictionary(frame.get(), (DictionaryBatch) message.header(new DictionaryBatch()));
            }
            return Optional.empty();
        });
    }

    @Override
    public DictionaryProvider dictionaries() {
        return new DictionaryProvider.MapDictionaryProvider(
                dictionaries.values().toArray(Dictionary[]::new));
    }

    @Override
    public void close() {
        root.close();
        dictionaries.values().forEach(dictionary -> dictionary.getVector().close());
    }

    private void loadDictionary(Frame frame, DictionaryBatch header) throws IOException {
        FieldVector entries = Optional.ofNullable(dictionaries.get(header.id()))
                .orElseThrow(() -> new IllegalArgumentException("a dictionary belongs to no column"))
                .getVector();
        try (VectorSchemaRoot loaded = VectorSchemaRoot.create(new Schema(List.of(entries.getField())), allocator)) {
            load(frame, header.data(), loaded);
            Vectors.check(loaded.getVector(0));
            if (header.isDelta() && entries.getValueCount() > 0) {
                VectorBatchAppender.batchAppend(entries, loaded.getVector(0));
            } else {
                loaded.getVector(0).makeTransferPair(entries).transfer();
            }
        }
    }

    private void load(Frame frame, RecordBatch header, VectorSchemaRoot into) throws IOException {
        try (ArrowRecordBatch batch = frame.batch(header, mostBatchBytes, allocator)) {
            Vectors.load(batch, into.getFieldVectors());
        }
    }

    private static <T> T guarded(String name, Step<T> step) throws IOException {
        try {
            return step.run();
        } catch (Fault | OutOfMemoryException e) {
            throw e;
        } catch (RuntimeException e) {
            String cause = e.getClass() == IllegalArgumentException.class && e.getMessage() != null
                    ? Visible.escape(e.getMessage())
                    : "its parts do not fit together";
            throw new Fault(Fault.Kind.INPUT, name + " cannot be read as Arrow: " + cause, e);
        }
    }
}
