package dev.varve.benchmarks.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.benchmarks.workload.Column;
import dev.varve.benchmarks.workload.Day;
import dev.varve.benchmarks.workload.Question;
import dev.varve.policy.Step;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * The least that a Java program must do: no checks, no checksums, no catalog and no way to recover. Its symbols are
 * coded, and its columns copied to arrays, before any clock starts.
 */
final class BareStore implements Store {
    private static final int CHUNK_ROWS = 1 << 16;

    private final Path folder;
    private final Day day;
    private final List<String> symbols;
    private final int[] codes;
    private final long[][] columns;

    /** For each symbol, the row after its last. */
    private final int[] ends;

    BareStore(Path folder, Day day) {
        this.folder = folder;
        this.day = day;
        Map<String, Integer> ranks = new LinkedHashMap<>();
        this.columns = new long[day.columns().size()][];
        Arrays.setAll(columns, column -> words(column, column == 1 ? ranks : new HashMap<>()));
        this.symbols = List.copyOf(ranks.keySet());
        this.codes = Arrays.stream(columns[1]).mapToInt(code -> (int) code).toArray();
        this.ends = new int[symbols.size()];
    }

    @Override
    public String version() {
        return "";
    }

    @Override
    public List<Step> steps() {
        return List.of(new Step(Write.APPEND, this::append), new Step(Write.END_OF_DAY, this::sort));
    }

    /** The second shows that the sort is right. */
    @Override
    public List<Question> questions() {
        return List.of(Question.SUM, Question.LAST_BY_SYMBOL);
    }

    @Override
    public Callable<Result> prepare(Question question) throws IOException {
        DoubleBuffer prices;
        try (FileChannel file =
                FileChannel.open(folder.resolve(day.terms().price().name()))) {
            prices = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer();
        }
        return () -> {
            Result result = new Result();
            if (question == Question.SUM) {
                double sum = IntStream.range(0, Engine.THREADS)
                        .parallel()
                        .mapToDouble(part -> sum(prices, part))
                        .sum();
                result.add(1, new Object[] {new double[] {sum}});
            } else {
                double[] last = Arrays.stream(ends)
                        .mapToDouble(end -> prices.get(end - 1))
                        .toArray();
                result.add(last.length, new Object[] {symbols.toArray(String[]::new), last});
            }
            return result;
        };
    }

    @Override
    public void close() {}

    /** Each batch's values go to the end of one file as they are, and are synced. */
    private void append() throws IOException {
        try (FileChannel file = create("log")) {
            for (VectorSchemaRoot batch : day.batches()) {
                for (FieldVector vector : batch.getFieldVectors()) {
                    List<ArrowBuf> buffers = vector.getFieldBuffers();
                    for (ArrowBuf buffer : buffers.subList(1, buffers.size())) {
                        write(file, buffer.nioBuffer());
                    }
                }
                file.force(false);
            }
        }
    }

    /** A counting sort by symbol, an insertion sort for the late rows, and a synced file for each other column. */
    private void sort() {
        for (int code : codes) {
            ends[code]++;
        }
        Arrays.parallelPrefix(ends, Integer::sum);
        int[] next = IntStream.range(0, ends.length)
                .map(code -> code == 0 ? 0 : ends[code - 1])
                .toArray();
        int[] starts = next.clone();
        long[] latest = new long[ends.length];
        int[] order = new int[codes.length];
        long[] times = columns[0];
        for (int row = 0; row < codes.length; row++) {
            int code = codes[row];
            int at = next[code]++;
            for (; times[row] < latest[code] && at > starts[code] && times[order[at - 1]] > times[row]; at--) {
                order[at] = order[at - 1];
            }
            order[at] = row;
            latest[code] = Math.max(latest[code], times[row]);
        }
        IntStream.range(0, columns.length)
                .parallel()
                .filter(column -> column != 1)
                .forEach(column -> write(column, order));
    }

    private void write(int column, int[] order) {
        long[] values = columns[column];
        boolean coded = day.columns().get(column).kind() == Column.Kind.SYMBOL;
        ByteBuffer chunk = ByteBuffer.allocateDirect(CHUNK_ROWS * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel file = create(day.columns().get(column).name())) {
            for (int from = 0; from < order.length; from += CHUNK_ROWS) {
                int count = Math.min(CHUNK_ROWS, order.length - from);
                for (int i = 0; i < count; i++) {
                    if (coded) {
                        chunk.put(i, (byte) values[order[from + i]]);
                    } else {
                        chunk.putLong(i << 3, values[order[from + i]]);
                    }
                }
                write(file, chunk.slice(0, coded ? count : count * Long.BYTES));
            }
            file.force(false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double sum(DoubleBuffer values, int part) {
        int row = (int) ((long) values.limit() * part / Engine.THREADS);
        int end = (int) (values.limit() * (part + 1L) / Engine.THREADS);
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (; row < end - 3; row += 4) {
            a += values.get(row);
            b += values.get(row + 1);
            c += values.get(row + 2);
            d += values.get(row + 3);
        }
        for (; row < end; row++) {
            a += values.get(row);
        }
        return a + b + c + d;
    }

    private long[] words(int column, Map<String, Integer> ranks) {
        long[] words = new long[day.rows()];
        int next = 0;
        for (VectorSchemaRoot batch : day.batches()) {
            FieldVector vector = batch.getVector(column);
            for (int row = 0; row < batch.getRowCount(); row++) {
                words[next++] = vector instanceof VarCharVector text
                        ? ranks.computeIfAbsent(new String(text.get(row), US_ASCII), name -> ranks.size())
                        : vector.getDataBuffer().getLong((long) row * Long.BYTES);
            }
        }
        return words;
    }

    private FileChannel create(String name) throws IOException {
        return FileChannel.open(folder.resolve(name), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    private static void write(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }
}
