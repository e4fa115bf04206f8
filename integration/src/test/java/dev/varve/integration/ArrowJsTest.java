package dev.varve.integration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.RowWriter;
import dev.varve.type.ColumnType;
import dev.varve.vector.Vec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The engine's column files, as Arrow's JavaScript library reads them with no help from Varve. */
class ArrowJsTest {
    private static final int ROWS = Vec.MAX_ROWS + 1_001;

    @TempDir
    private static Path folder;

    @BeforeAll
    static void writeAndRead() throws Exception {
        Path script = NodeScripts.installed("print-columns.mjs");
        writeEveryType();
        List<String> command = new ArrayList<>(List.of("node", script.toString(), folder.toString()));
        try (Stream<Path> files = Files.walk(folder.resolve("hdb"))) {
            files.map(Path::toString).filter(name -> name.endsWith(".arrow")).forEach(command::add);
        }
        new Child(folder, Map.of(), command).finish().output();
    }

    @ParameterizedTest
    @EnumSource
    void readsEveryValueOfBothBlocks(ColumnType type) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve(type.qName() + ".txt"));

        assertEquals("2", lines.get(0), "record batches");
        assertIterableEquals(
                IntStream.range(0, ROWS)
                        .mapToObj(row -> Sample.of(type, row).text())
                        .toList(),
                lines.subList(1, lines.size()));
    }

    private static void writeEveryType() {
        Assembly assembly = Assembly.builder("types", folder)
                .table(
                        "every",
                        table ->
                                Stream.of(ColumnType.values()).forEach(type -> table.column(type.name(), type.qName())))
                .build();
        try (Database database = Database.open(assembly)) {
            try (RowWriter rows = database.writer("every")) {
                for (int row = 0; row < ROWS; row++) {
                    for (ColumnType type : ColumnType.values()) {
                        rows.set(type.name(), Sample.of(type, row).value());
                    }
                    rows.endRow();
                }
            }
            database.endOfDay();
        }
    }
}
