package dev.varve;

import static dev.varve.Batches.ALLOCATOR;
import static dev.varve.Batches.row;
import static dev.varve.Trades.at;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.servers.SetClock;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.LargeVarCharVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.TimeMilliVector;
import org.apache.arrow.vector.TimeStampSecVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VarBinaryVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(NoLeaks.class)
class ValidationTest {
    @TempDir
    Path folder;

    private Assembly.Builder oneColumn(String type) {
        return Assembly.builder("test", folder).table("t", t -> t.column("c", type));
    }

    /** A vector whose row 1 has the value under test, after a null. */
    private static <V extends FieldVector> Supplier<FieldVector> vector(
            BiFunction<String, BufferAllocator, V> make, Consumer<V> set) {
        return () -> {
            V vector = make.apply("c", ALLOCATOR);
            vector.allocateNew();
            set.accept(vector);
            vector.setValueCount(2);
            return vector;
        };
    }

    private static Supplier<FieldVector> longs(long value) {
        return vector(BigIntVector::new, v -> v.set(1, value));
    }

    private static Supplier<FieldVector> doubles(double value) {
        return vector(Float8Vector::new, v -> v.set(1, value));
    }

    private static Supplier<FieldVector> text(byte[] value) {
        return vector(VarCharVector::new, v -> v.setSafe(1, value));
    }

    static Stream<Arguments> fits() {
        byte[] utf8 = "a long name, é".getBytes(UTF_8);
        return Stream.of(
                Arguments.of("short", longs(-32768), (short) -32768),
                Arguments.of("byte", longs(255), (short) 255),
                Arguments.of("float", longs(1L << 53), 0x1p53),
                Arguments.of("long", doubles(-3), -3L),
                Arguments.of("real", doubles(0.5), 0.5f),
                Arguments.of("float", doubles(Double.NaN), null),
                Arguments.of("long", doubles(Double.NaN), null),
                Arguments.of("float", doubles(Double.NEGATIVE_INFINITY), Double.NEGATIVE_INFINITY),
                Arguments.of("float", doubles(-0.0), -0.0),
                Arguments.of("symbol", text(new byte[0]), null),
                Arguments.of("string", text(new byte[0]), ""),
                Arguments.of("symbol", vector(LargeVarCharVector::new, v -> v.setSafe(1, utf8)), "a long name, é"),
                Arguments.of("string", vector(ViewVarCharVector::new, v -> v.setSafe(1, utf8)), "a long name, é"),
                Arguments.of(
                        "timestamp", vector(TimeStampSecVector::new, v -> v.set(1, -1)), Instant.ofEpochSecond(-1)),
                Arguments.of("date", vector(DateMilliVector::new, v -> v.set(1, 86_400_000)), LocalDate.of(1970, 1, 2)),
                Arguments.of("minute", vector(TimeMilliVector::new, v -> v.set(1, 120_000)), Duration.ofMinutes(2)),
                Arguments.of("guids", (Supplier<FieldVector>) () -> new NullVector("c", 2), null));
    }

    static Stream<Arguments> misfits() {
        return Stream.of(
                Arguments.of("short", longs(32768), "row 1, column 'c': 32768 cannot be stored exactly as type short"),
                Arguments.of("byte", longs(-1), "row 1, column 'c': -1 cannot"),
                Arguments.of("float", longs((1L << 53) + 1), "row 1"),
                Arguments.of("float", longs(Long.MAX_VALUE), "row 1"),
                Arguments.of("long", doubles(0x1p63), "row 1"),
                Arguments.of("long", doubles(1.5), "1.5 cannot be stored exactly as type long"),
                Arguments.of("long", vector(UInt8Vector::new, v -> v.set(1, -1L)), "18446744073709551615 cannot"),
                Arguments.of("real", doubles(0.1), "row 1"),
                Arguments.of("timestamp", longs(1), "column 'c': Arrow's Int(64, true) is not a timestamp"),
                Arguments.of(
                        "timestamp", vector(TimeStampSecVector::new, v -> v.set(1, 10_000_000_000L)), "out of range"),
                Arguments.of("date", vector(TimeStampSecVector::new, v -> v.set(1, 1)), "finer than a date"),
                Arguments.of("month", vector(DateDayVector::new, v -> v.set(1, 1)), "1970-01-02 is not the first day"),
                Arguments.of("minute", vector(TimeMilliVector::new, v -> v.set(1, 61_000)), "whole number of minutes"),
                Arguments.of("symbol", text(new byte[] {'a', (byte) 0xE9}), "row 1, column 'c': the text is not UTF-8"),
                Arguments.of("string", text(new byte[] {(byte) 0xED, (byte) 0xA0, (byte) 0x80}), "not UTF-8"),
                Arguments.of("char", text("ab".getBytes(UTF_8)), "a char is one character"),
                Arguments.of("symbol", text(new byte[20_000]), "a symbol may have 16384 bytes"),
                Arguments.of(
                        "guid", vector(VarBinaryVector::new, v -> v.setSafe(1, new byte[3])), "a guid has 16 bytes"),
                Arguments.of("longs", longs(1), "is not a longs"));
    }

    @ParameterizedTest
    @MethodSource("fits")
    void valuesThatConvertExactlyAreStored(String type, Supplier<FieldVector> vector, Object stored) {
        try (Database db = Database.open(oneColumn(type).build());
                VectorSchemaRoot batch = VectorSchemaRoot.of(vector.get())) {
            db.append("t", batch);
            db.endOfDay();
            assertThat(Batches.read(db, Query.from("t"))).containsExactly(row((Object) null), row(stored));
        }
    }

    @ParameterizedTest
    @MethodSource("misfits")
    void otherValuesRefuseTheWholeBatchBeforeTheJournal(String type, Supplier<FieldVector> vector, String message) {
        try (Database db = Database.open(oneColumn(type).build());
                VectorSchemaRoot batch = VectorSchemaRoot.of(vector.get())) {
            assertThatThrownBy(() -> db.append("t", batch))
                    .isInstanceOf(RejectedBatchException.class)
                    .hasMessageContaining(message);
            assertThat(Batches.read(db, Query.from("t"))).isEmpty();
            assertThat(Trades.files(folder, ".journal")).isEmpty();
        }
    }

    @Test
    void enforceSchemaAllowsNoConversion() {
        try (Database db = Database.open(oneColumn("float").enforceSchema().build());
                VectorSchemaRoot exact = VectorSchemaRoot.of(doubles(1).get());
                VectorSchemaRoot other = VectorSchemaRoot.of(longs(1).get())) {
            db.append("t", exact);
            assertThatThrownBy(() -> db.append("t", other)).hasMessageContaining("enforceSchema");
        }
    }

    @Test
    void whatLiesUnderANullIsIgnored() {
        try (Database db = Database.open(oneColumn("long").build());
                VectorSchemaRoot batch = VectorSchemaRoot.of(longs(5).get())) {
            batch.getVector(0).getDataBuffer().setLong(0, 1000);
            db.append("t", batch);
            assertThat(Batches.read(db, Query.from("t").aggregate("s", "sum", "c")))
                    .containsExactly(row(5L));
        }
    }

    @Test
    void symbolsMayBeDictionaryEncoded() {
        DictionaryEncoding encoding = new DictionaryEncoding(3, false, new ArrowType.Int(8, true));
        try (Database db = Database.open(oneColumn("symbol").enforceSchema().build());
                FieldVector entries = text("AAPL".getBytes(UTF_8)).get();
                TinyIntVector codes =
                        new TinyIntVector("c", new FieldType(true, encoding.getIndexType(), encoding), ALLOCATOR)) {
            codes.setSafe(0, 1);
            codes.setSafe(2, 0);
            codes.setValueCount(3);
            VectorSchemaRoot batch = VectorSchemaRoot.of(codes);
            DictionaryProvider dictionaries =
                    new DictionaryProvider.MapDictionaryProvider(new Dictionary(entries, encoding));
            assertThatThrownBy(() -> db.append("t", batch)).hasMessageContaining("dictionary 3 was not given");
            db.append("t", batch, dictionaries);
            assertThat(Batches.read(db, Query.from("t")))
                    .containsExactly(row("AAPL"), row((Object) null), row((Object) null));
            codes.set(2, 2);
            assertThatThrownBy(() -> db.append("t", batch, dictionaries))
                    .hasMessage("row 2, column 'c': code 2 is outside its dictionary of 2");
        }
    }

    @Test
    void columnsMatchByNameAndMustAllBeThere() {
        try (Database db = Database.open(Trades.assembly(folder));
                VectorSchemaRoot batch = Batches.of(db.schema("trade"), Trades.numbered(0, 1));
                FieldVector extra = new BigIntVector("sise", ALLOCATOR)) {
            List<FieldVector> vectors = new ArrayList<>(batch.getFieldVectors());
            Collections.reverse(vectors);
            db.append("trade", new VectorSchemaRoot(vectors));
            assertThat(Batches.read(db, Trades.ALL)).isEqualTo(Trades.numbered(0, 1));
            assertThatThrownBy(() -> db.append("trade", new VectorSchemaRoot(vectors.subList(1, 4))))
                    .hasMessageStartingWith("column 'size': the batch lacks it");
            vectors.set(0, extra);
            assertThatThrownBy(() -> db.append("trade", new VectorSchemaRoot(vectors)))
                    .hasMessageEndingWith("did you mean 'size'?");
            assertThatThrownBy(() -> db.append("trades", batch))
                    .hasMessage("there is no table 'trades'; did you mean 'trade'?");
        }
    }

    @Test
    void aTimeWithNoPartitionIsRefused() {
        try (Database db = Database.open(Trades.assembly(folder))) {
            List<List<Object>> rows =
                    List.of(Trades.numbered(0, 1).get(0), row(Instant.EPOCH.plusNanos(Long.MAX_VALUE), "A", 1.0, 1L));
            assertThatThrownBy(() -> Trades.append(db, rows))
                    .isInstanceOfSatisfying(RejectedBatchException.class, e -> {
                        assertThat(e.row()).hasValue(1);
                        assertThat(e.column()).isEqualTo("time");
                        assertThat(e.problem()).endsWith("out of range: partitions run from 1677-09-22 to 2262-04-10");
                    });
            List<List<Object>> ends = List.of(
                    row(Instant.parse("1677-09-22T00:00:00Z"), "A", 1.0, 0L),
                    row(Instant.parse("2262-04-10T23:59:59.999999999Z"), "A", 1.0, 1L));
            Trades.append(db, ends);
            db.endOfDay();
            assertThat(Batches.read(db, Trades.ALL)).isEqualTo(ends);
        }
    }

    @Test
    void theArrivalTimeIsFilledInWhereAbsent() {
        Assembly assembly = Assembly.builder("test", folder)
                .table(
                        "t",
                        t -> t.column("seen", "timestamp")
                                .column("c", "long")
                                .partitionBy("seen")
                                .arrivalTime("seen"))
                .build();
        try (Database db = Database.open(assembly, new SetClock(at("05T10:00")));
                VectorSchemaRoot without = VectorSchemaRoot.of(longs(1).get())) {
            db.append("t", without);
            Batches.append(db, "t", List.of(row(at("04T00:00"), 2L), row(null, 3L)));
            try (RowWriter rows = db.writer("t")) {
                rows.set("c", 4).endRow();
            }
            assertThat(Batches.read(db, Query.from("t").groupBy("seen").aggregate("n", "count")))
                    .containsExactly(row(at("04T00:00"), 1L), row(at("05T10:00"), 4L));
        }
    }
}
