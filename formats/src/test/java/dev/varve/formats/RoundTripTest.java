package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.fault.Fault;
import dev.varve.formats.output.OutputFormat;
import dev.varve.type.ColumnType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
    private static final List<ColumnType> ALL_TYPES = List.of(ColumnType.values());

    @TempDir
    Path folder;

    private record Written(Schema schema, List<List<Object>> rows, byte[] bytes) {}

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 65_536})
    void allTypesLoadBack(int batchRows) throws IOException {
        for (OutputFormat format : EnumSet.complementOf(EnumSet.of(OutputFormat.TABLE))) {
            Written file = write(format, ALL_TYPES, 1_000, batchRows);
            assertThat(load(file.schema(), file.bytes(), batchRows))
                    .as("%s", format)
                    .isEqualTo(file.rows());
        }
    }

    @ParameterizedTest
    @EnumSource
    void csvOfOneColumnKeepsItsNullRows(ColumnType type) throws IOException {
        Written csv = write(OutputFormat.CSV, List.of(type), 100, 2);
        assertThat(load(csv.schema(), csv.bytes(), 16))
                .contains(Tables.row((Object) null))
                .isEqualTo(csv.rows());
    }

    @Test
    void arrowStreamHoldsTheSameBatch() throws IOException {
        Written stream = write(OutputFormat.ARROW, ALL_TYPES, 300, 3);
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = new ArrowStreamReader(new ByteArrayInputStream(stream.bytes()), allocator)) {
            assertThat(reader.getVectorSchemaRoot().getSchema()).isEqualTo(stream.schema());
            assertThat(Tables.rows(reader)).isEqualTo(stream.rows());
        }
    }

    @Test
    void jacksonReadsJsonLinesWithTheSameValues() throws IOException {
        Written json = write(OutputFormat.JSONL, ALL_TYPES, 300, 4);
        List<String> lines = new String(json.bytes(), UTF_8).lines().toList();
        assertThat(lines).hasSize(300);
        ObjectMapper mapper = new ObjectMapper();
        for (int row = 0; row < lines.size(); row++) {
            JsonNode object = mapper.readTree(lines.get(row));
            List<Object> expected = json.rows().get(row);
            assertThat(object).hasSize(ALL_TYPES.size());
            assertThat(object.get("string").textValue()).isEqualTo(expected.get(ALL_TYPES.indexOf(ColumnType.STRING)));
            assertThat(mapper.treeToValue(object.get("long"), Long.class))
                    .isEqualTo(expected.get(ALL_TYPES.indexOf(ColumnType.LONG)));
            assertThat(mapper.treeToValue(object.get("float"), Double.class))
                    .isEqualTo(expected.get(ALL_TYPES.indexOf(ColumnType.FLOAT)));
        }
    }

    @Test
    void tableHasOneCleanLineForEachRow() throws IOException {
        String table = new String(write(OutputFormat.TABLE, ALL_TYPES, 1_200, 5).bytes(), UTF_8);
        assertThat(table.lines()).hasSize(1_202).noneMatch(line -> line.chars().anyMatch(Character::isISOControl));
    }

    @Test
    void mutatedCsvGivesTheSameRowsOrTheSameCleanErrorHoweverItIsCut() throws IOException {
        Random random = new Random(6);
        byte[] syntax = "\",;\t\r\n []-.:0eD\\".getBytes(UTF_8);
        int refused = 0;
        for (ColumnType type : ALL_TYPES) {
            Written csv = write(
                    OutputFormat.CSV,
                    List.of(type, type == ColumnType.STRING ? ColumnType.INT : ColumnType.STRING),
                    6,
                    7);
            for (int round = 0; round < 100; round++) {
                int length = random.nextInt(8) == 0 ? 1 + random.nextInt(csv.bytes().length) : csv.bytes().length;
                byte[] mutant = Arrays.copyOf(csv.bytes(), length);
                for (int changes = random.nextInt(1, 3); changes > 0; changes--) {
                    mutant[random.nextInt(length)] =
                            random.nextInt(4) == 0 ? (byte) random.nextInt() : syntax[random.nextInt(syntax.length)];
                }
                Object outcome = outcome(csv.schema(), mutant, 1_000);
                assertThat(outcome(csv.schema(), mutant, 2)).isEqualTo(outcome);
                refused += outcome instanceof String ? 1 : 0;
            }
        }
        assertThat(refused).isStrictlyBetween(ALL_TYPES.size() * 50, ALL_TYPES.size() * 100);
    }

    private static Object outcome(Schema schema, byte[] csv, int batchRows) {
        try {
            return load(schema, csv, batchRows);
        } catch (Fault fault) {
            assertThat(fault.kind()).isEqualTo(Fault.Kind.INPUT);
            assertThat(fault.getMessage()).matches("in\\.csv(, line \\d+| is)\\P{Cc}{10,900}");
            return fault.getMessage();
        }
    }

    private static List<List<Object>> load(Schema schema, byte[] csv, int batchRows) {
        return Tables.read(schema, new ByteArrayInputStream(csv), Tables.options(UTF_8, batchRows));
    }

    private Written write(OutputFormat format, List<ColumnType> types, int rows, long seed) throws IOException {
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = new RandomBatches(seed).batch(types, rows, allocator);
                ArrowReader reader = new ReadOnlyBatch(batch, folder, allocator)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            assertThat(format.write(reader, out)).isEqualTo(rows);
            return new Written(batch.getSchema(), Tables.rows(batch), out.toByteArray());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JSONL", "ARROW", "PARQUET"})
    void aMutatedFileGivesRowsOrACleanErrorInLittleMemory(OutputFormat format) throws IOException {
        Random random = new Random(8);
        int refused = 0;
        int rounds = Integer.getInteger("varve.mutations", 40);
        for (ColumnType type : ALL_TYPES) {
            Written file =
                    write(format, List.of(type, type == ColumnType.STRING ? ColumnType.INT : ColumnType.STRING), 20, 9);
            refused += Mutations.refusals(file.schema(), file.bytes(), rounds, random);
        }
        assertThat(refused).isGreaterThan(ALL_TYPES.size() * rounds / 4);
    }
}
