package dev.varve.formats.parquet.foreign;

import dev.varve.fault.Fault;
import dev.varve.formats.batch.ColumnBuilder;
import dev.varve.formats.parquet.ParquetTypes;
import dev.varve.formats.parquet.encoding.Damage;
import dev.varve.formats.read.Batch;
import dev.varve.formats.read.Seekable;
import dev.varve.formats.text.Visible;
import dev.varve.formats.typed.TypedFile;
import dev.varve.type.ColumnType;
import dev.varve.work.Workers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;

/** A Parquet file, read a batch at a time with its columns in parallel. */
public final class ParquetFile implements TypedFile {
    private static final int TRAILER_BYTES = 8;
    private static final int MOST_FOOTER_BYTES = 256 << 20;
    private static final long BATCH_BYTES = 32 << 20;
    private static final int FIRST_STEP_ROWS = 16;

    private final String name;
    private final Seekable file;
    private final int batchRows;
    private final BufferAllocator allocator;
    private final Iterator<RowGroup> groups;
    private final List<Field> fields = new ArrayList<>();
    private final List<Optional<FileColumn>> columns = new ArrayList<>();
    private List<ChunkReader> chunks = List.of();
    private List<ColumnBuilder> builders = List.of();
    private List<FieldVector> lent = List.of();
    private long leftInGroup;

    public ParquetFile(String name, Seekable file, int batchRows, BufferAllocator allocator) {
        this.name = name;
        this.file = file;
        this.batchRows = batchRows;
        this.allocator = allocator;
        FileMetaData footer = guarded(name, () -> readFooter(file));
        this.groups = footer.getRow_groups().iterator();
        guarded(name, () -> readSchema(footer));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public Optional<List<FieldVector>> next(int[] wanted) {
        close();
        while (leftInGroup == 0) {
            if (!groups.hasNext()) {
                return Optional.empty();
            }
            start(groups.next(), wanted);
        }
        builders.forEach(builder -> builder.truncate(0));
        // Nothing says how long a row is until it is decoded, so the steps start small.
        for (int rows = 0;
                leftInGroup > 0
                        && rows < batchRows
                        && builders.stream().mapToLong(ColumnBuilder::bytes).sum() < BATCH_BYTES; ) {
            int step = (int) Math.min(leftInGroup, Math.min(batchRows - rows, Math.max(FIRST_STEP_ROWS, rows)));
            leftInGroup -= step;
            rows += step;
            Workers.ALL_CORES.run(
                    wanted.length,
                    (worker, c) -> guarded(describe(wanted[c]), () -> {
                        chunks.get(c).read(step, builders.get(c));
                        Damage.unless(
                                leftInGroup > 0 || chunks.get(c).hasEnded(), "it has more rows than its row group");
                        return step;
                    }));
        }
        lent = IntStream.range(0, wanted.length)
                .mapToObj(c -> builders.get(c).build(fields.get(wanted[c]), allocator))
                .toList();
        return Optional.of(lent);
    }

    @Override
    public DictionaryProvider dictionaries() {
        return Batch.NO_DICTIONARIES;
    }

    @Override
    public void close() {
        lent.forEach(FieldVector::close);
        lent = List.of();
    }

    private void start(RowGroup group, int[] wanted) {
        leftInGroup = Math.max(0, group.getNum_rows());
        if (builders.isEmpty()) {
            builders = Arrays.stream(wanted)
                    .mapToObj(field -> columns.get(field).orElseThrow().newBuilder())
                    .toList();
        }
        if (leftInGroup > 0) {
            chunks = Workers.ALL_CORES.map(
                    Arrays.stream(wanted).boxed().toList(),
                    field -> guarded(describe(field), () -> {
                        FileColumn column = columns.get(field).orElseThrow();
                        ColumnChunk chunk = group.getColumns().get(column.chunk());
                        Damage.unless(!chunk.isSetCrypto_metadata(), "it is encrypted");
                        Damage.unless(
                                !chunk.isSetFile_path() || chunk.getFile_path().isEmpty(),
                                "its pages are in another file");
                        return new ChunkReader(file, column, chunk.getMeta_data());
                    }));
        }
    }

    private String describe(int field) {
        return name + ", column " + Visible.excerpt(fields.get(field).getName()) + ",";
    }

    private static FileMetaData readFooter(Seekable file) {
        byte[] trailer = file.bytes(Math.max(0, file.size() - TRAILER_BYTES), TRAILER_BYTES);
        String end = new String(trailer, StandardCharsets.ISO_8859_1);
        Damage.unless(!end.endsWith("PARE"), "it is encrypted");
        Damage.unless(end.endsWith("PAR1"), "it has no footer, so it was cut short");
        int length = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
        Damage.unless(length > 0 && length <= file.size() - TRAILER_BYTES, "its footer is longer than the file");
        Damage.unless(length <= MOST_FOOTER_BYTES, "its footer is longer than 256 MiB");
        FileMetaData footer =
                Thrift.read(new FileMetaData(), file.from(file.size() - TRAILER_BYTES - length), length, "its footer");
        long rows = footer.getRow_groups().stream()
                .mapToLong(group -> Math.max(0, group.getNum_rows()))
                .sum();
        // Some writers leave the total at zero.
        Damage.unless(
                footer.getNum_rows() == rows || footer.getNum_rows() == 0, "its row groups do not add up to its rows");
        return footer;
    }

    /** The schema is its tree in depth-first order, with a chunk for each leaf. Returns the number of those. */
    private int readSchema(FileMetaData footer) {
        List<SchemaElement> schema = footer.getSchema();
        List<String> declared = Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of()).stream()
                .filter(entry -> entry.getKey().equals(ParquetTypes.TYPES_KEY) && entry.isSetValue())
                .flatMap(entry -> Stream.of(entry.getValue().split(",", -1)))
                .toList();
        int chunk = 0;
        for (int start = 1, end = 1; start < schema.size(); start = end) {
            for (long open = 1; open > 0; end++) {
                open += Math.max(0, schema.get(end).getNum_children()) - 1;
            }
            List<SchemaElement> tree = schema.subList(start, end);
            Optional<ColumnType> type = declared.size() == schema.get(0).getNum_children()
                    ? ColumnType.named(declared.get(fields.size()))
                    : Optional.empty();
            Optional<FileColumn> column = FileColumn.of(tree, chunk, type);
            String title = tree.get(0).getName();
            ArrowType unreadable =
                    tree.size() > 1 ? ArrowType.Struct.INSTANCE : new ArrowType.Interval(IntervalUnit.MONTH_DAY_NANO);
            fields.add(
                    column.map(known -> known.field(title, type)).orElseGet(() -> Field.nullable(title, unreadable)));
            columns.add(column);
            chunk += (int) tree.stream()
                    .filter(element -> element.getNum_children() <= 0 && element.isSetType())
                    .count();
        }
        return chunk;
    }

    private static <T> T guarded(String what, Supplier<T> step) {
        try {
            return step.get();
        } catch (Fault e) {
            throw e;
        } catch (RuntimeException e) {
            String cause = e instanceof Damage ? String.valueOf(e.getMessage()) : "its parts do not fit together";
            throw new Fault(Fault.Kind.INPUT, what + " cannot be read as Parquet: " + cause, e);
        }
    }
}
