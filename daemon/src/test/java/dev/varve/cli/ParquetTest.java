package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file goes through init, load and query, and DuckDB compares what comes out with what went in. */
class ParquetTest {
    private static final Path SHARED = Path.of(System.getProperty("varve.checkout", "."), "../shared/data");
    private static final String ROWS = """
            select i, i % 3 = 0 as flag, (i % 200 - 100)::tinyint as tiny, (i % 256)::utinyint as byte, (4e9 + i)::uinteger as big,
              nullif(i * i * 1e9, 4e9)::bigint as square, (i / 7)::float as real, i / 7 as float,
              (i / 8)::decimal(9, 3) as small, (-i / 8)::decimal(30, 10) as wide,
              ['', 'é', null][i % 3 + 1] as repeated, md5(i::text) as text, md5(i::text)::uuid as guid, encode(i::text) as blob,
              date '2026-01-01' + (i % 9)::int as day, timestamp '2026-01-01' + to_microseconds(i * 1000003) as wall,
              case when i % 5 > 0 then [i, null, -i][1:i % 4] end as list, ['a', i::text] as words, [1::utinyint, 200] as octets
            from range(5000) as t(i)""";

    private final Path folder;
    private final Shell shell;

    ParquetTest(@TempDir Path folder) {
        this.folder = folder;
        this.shell = new Shell(folder);
    }

    @ParameterizedTest
    @CsvSource({"snappy,v1", "zstd,v2", "gzip,v2", "brotli,v1", "lz4,v2", "uncompressed,v1"})
    void readsWhatDuckDbWrites(String codec, String version) throws SQLException {
        Path file = folder.resolve("in.parquet");
        Duck.run("copy (" + ROWS + ") to '" + file + "' (compression " + codec + ", parquet_version " + version
                + ", row_group_size 2048)");

        assertThat(differences(file, "*")).isEmpty();
        assertThat(shell.run("init", file.toString()).output())
                .contains("prtnCol: wall", "{name: guid, type: guid}", "{name: wide, type: float}");
    }

    @Test
    void aNestedColumnIsRefusedByNameAndCanBeLeftOut() throws SQLException {
        Path file = folder.resolve("in.parquet");
        Duck.run(
                "copy (select 1 as a, {'x': 1, 'y': [2]} as s, [[1]] as ll, [{'x': 1}] as ls, interval 1 day as i, 2 as b) to '"
                        + file + "'");
        Shell.Outcome init = shell.run("init", file.toString(), "--table", "t");
        shell.file("assembly.yaml", init.out());

        assertThat(init.err()).contains("--skip 's'", "--skip 'll'", "--skip 'ls'", "--skip 'i'");
        assertThat(shell.run("load", "t", file.toString()).complaint(1)).contains("the column 's' is nested", "--skip");
        assertThat(differences(file, "a, b", "--skip=s", "--skip=LL", "--skip=ls", "--skip=i"))
                .isEmpty();
    }

    @Test
    void foldersThatHiveNamesGiveColumns() throws SQLException {
        Path table = folder.resolve("ticks");
        Duck.run(
                "copy (select ['A', 'B/C'][i % 2 + 1] as sym, date '2026-01-01' + i::int as day, i from range(3) t(i)) to '"
                        + table + "' (format parquet, partition_by (day, sym))");
        shell.file("assembly.yaml", shell.run("init", table.toString()).output());
        shell.run("load", "ticks", table.toString()).output();

        assertThat(shell.query("ticks"))
                .containsExactly("i,day,sym", "0,2026-01-01,A", "1,2026-01-02,B/C", "2,2026-01-03,A");
    }

    @Test
    void otherTypesAreConvertedAndWallTimesTakeTheZone() throws SQLException {
        Path file = folder.resolve("in.parquet");
        Duck.run(
                "copy (select timestamp '2026-07-01 12:00' as time, 7 as van, '1.5' as kilos, 3.0::decimal(4, 1) as amount) to '"
                        + file + "'");
        shell.run("load", "parcel", file.toString(), "--tz", "Europe/Berlin").output();

        assertThat(shell.query("parcel")).endsWith("2026-07-01T10:00:00.000000000,7,1.5,3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "parquet/alltypes_dictionary",
                "parquet/alltypes_plain",
                "parquet/alltypes_tiny_pages",
                "parquet/byte_stream_split.zstd",
                "parquet/delta_binary_packed",
                "parquet/delta_encoding_optional_column",
                "parquet/int32_decimal",
                "parquet/int32_with_null_pages",
                "parquet/list_columns",
                "parquet/lz4_raw_compressed",
                "series/binance_btcusdt_trades"
            })
    void readsAPublicFileAsDuckDbDoes(String name) throws SQLException {
        assertThat(differences(shared(name + ".parquet"), "*")).isEmpty();
    }

    @Test
    void publicFilesThatNeedMoreSaid() throws SQLException {
        assertThat(differences(shared("parquet/nested_maps.snappy.parquet"), "b, c", "--skip=a"))
                .isEmpty();
    }

    @Test
    void aPublicNanIsNull() throws SQLException {
        assertThat(differences(shared("parquet/nan_in_stats.parquet"), "case when not isnan(x) then x end as x"))
                .isEmpty();
    }

    /** DuckDB does not read this codec, so the rows are those of the same table under another. */
    @Test
    void readsHadoopsLz4() throws SQLException {
        assertThat(differences(shared("parquet/lz4_raw_compressed.parquet"), "*"))
                .isEmpty();
        List<String> expected = shell.query("t");
        shell.run("load", "t", shared("parquet/hadoop_lz4_compressed.parquet").toString(), "--mode", "overwrite")
                .output();

        assertThat(shell.query("t")).isEqualTo(expected);
    }

    @Test
    void aPublicTimeOutOfRangeIsRefused() {
        String file = shared("parquet/int96_from_spark.parquet").toString();
        Shell.Outcome init = shell.run("init", file, "--table", "t");
        shell.file("assembly.yaml", init.out());

        assertThat(init.err()).contains("a load would stop at");
        assertThat(shell.run("load", "t", file).complaint(1))
                .contains("row 3, column 'a': '9999-12-31T03:00'", "outside the range");
    }

    private static Path shared(String name) {
        assumeTrue(Files.exists(SHARED), () -> SHARED + " is absent");
        return SHARED.resolve(name);
    }

    /** The rows that are in only one of the two files, and the export's count if it has none. */
    private List<String> differences(Path file, String columns, String... flags) throws SQLException {
        Path out = folder.resolve("out.parquet");
        shell.file(
                "assembly.yaml",
                shell.run(Shell.with(flags, "init", file.toString(), "--table", "t"))
                        .output());
        shell.run(Shell.with(flags, "load", "t", file.toString())).output();
        shell.run("query", "t", "--output", out.toString()).output();
        return Duck.run(
                "set timezone = 'UTC'",
                "create view given as select " + columns + " from '" + file + "'",
                "create view stored as from '" + out + "'",
                "select d::text from ((from given except all from stored) union all (from stored except all from given)) d"
                        + " union all select 'no rows' from stored having count(*) = 0");
    }
}
