package dev.varve.formats.csv;

import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.formats.Tables;
import dev.varve.formats.read.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files written by other software, each a time and then floats, against the JDK's reading of every value. */
class PublicSeriesTest {
    @ParameterizedTest
    @CsvSource({"nab_machine_temperature.csv, 22695", "skab_valve1_0.csv, 1147", "truefx_usdjpy_ticks.csv, 1000"})
    void agreesWithTheJdk(String name, int rows) throws IOException {
        Path file = Path.of(System.getProperty("varve.checkout", "."), "../shared/data/series", name);
        assumeTrue(Files.exists(file), () -> file + " is absent");
        List<String[]> lines = Files.readAllLines(file).stream()
                .map(line -> line.split("[,;]", -1))
                .toList();
        String[] columns = new String[lines.get(0).length];
        Arrays.setAll(columns, column -> lines.get(0)[column] + (column == 0 ? ":timestamp" : ":float"));

        assertThat(Tables.read(schema(columns), Files.newInputStream(file), ReadOptions.DEFAULT))
                .hasSize(rows)
                .isEqualTo(lines.stream().skip(1).map(PublicSeriesTest::values).toList());
    }

    private static List<Object> values(String[] fields) {
        Instant time = Instant.parse(fields[0].replace(' ', 'T') + (fields[0].contains("+") ? "" : "Z"));
        List<Object> values = new ArrayList<>(row(ChronoUnit.NANOS.between(Instant.EPOCH, time)));
        Arrays.stream(fields).skip(1).map(Double::valueOf).forEach(values::add);
        return values;
    }
}
