package dev.varve.formats.csv;

import static dev.varve.formats.Tables.read;
import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static dev.varve.formats.Tables.stream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.formats.Tables;
import dev.varve.formats.input.TableRows;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvReaderTest {
    private static final Schema TRADES = schema("sym:symbol", "price:float", "size:long");
    private static final String CLEAN = "sym,price,size\nNA,1.5,10\nZürich,,20\n";
    private static final List<List<Object>> ROWS = List.of(row("NA", 1.5, 10L), row("Zürich", null, 20L));

    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN,
                "sym,price,size\r\nNA,1.5,10\r\nZürich,,20",
                "sym,price,size\rNA,1.5,10\rZürich,,20\r",
                "sym;price;size\nNA;1.5;10\nZürich;;20\n",
                "sep=;\nsym;price;size\nNA;1.5;10\nZürich;;20\n",
                "sym\tprice\tsize\nNA\t1.5\t10\nZürich\t\t20\n",
                " Size , SYM\u00a0,Price\n10,NA,1.5\n20,Zürich,\n",
                "\n,,\nsym,price,size\n\nNA,1.5,10\n , ,\n  \nZürich,,20\n\n\n",
                "sym,price,size,\nNA,1.5,10,\nZürich,,20,\n",
                "sym, price, size\n NA ,\t1.5, 10 \n \"Zürich\" , , \" 20 \"\n",
                "\"sym\";\"price\";\"size\"\n\"NA\";\"1.5\";\"10\"\n\"Zürich\";\"\";\"20\"\n",
                "sym|price|size\nNA|1.5|10\nZürich||20\n",
                "sym;price;size\nNA;1,5;10\nZürich;;20\n",
                "sym,price,size\nNA,\"1,5\",10\nZürich,,20\n",
                "Trades of 5\" pipe\nExported,2026-01-05,\n\nsym,price,size\nNA,1.5,10\nZürich,,20\n",
                "# price,\"size\nsym,price,size\nNA,1.5,10\nZürich,,20\n\u001a",
                "NA,1.5,10\nZürich,,20\n",
                "\"\",\"sym\",\"price\",\"size\"\n\"1\",\"NA\",1.5,10\n\"2\",\"Zürich\",NA,20\n",
                "\"sym\"\t\"price\"\t\"size\"\n\"1\"\t\"NA\"\t1.5\t10\n\"2\"\t\"Zürich\"\tNA\t20\n",
                ",price,size\nNA,1.5,10\nZürich,,20\n",
                "sym,price,size\nNA,1.5,10,\nZürich,,20,\n",
                "sym,price,size,\nNA,1.5,10\nZürich,,20\n",
                "sym,price,size\nNA,1.5,10\n\ufeffsym,price,size\nZürich,,20\n",
                "sym,price,size\nNA,15e-1,10.0\nZürich,N/A,+2e+01\n"
            })
    void readsAFileHoweverItWasSaved(String csv) {
        assertThat(read(TRADES, csv)).isEqualTo(ROWS);
        assertThat(read(TRADES, byteByByte(csv.getBytes(UTF_8)), Tables.options(UTF_8, 1)))
                .isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkOverridesTheNamedEncoding(Charset encoding) {
        ReadOptions options = Tables.options(Charset.forName("windows-1252"), 100);
        assertThat(read(TRADES, byteByByte(("\ufeff" + CLEAN + "😀,1,2").getBytes(encoding)), options))
                .containsExactly(ROWS.get(0), ROWS.get(1), row("😀", 1.0, 2L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void knowsUtf16WithoutAMark(Charset encoding) {
        assertThat(read(TRADES, byteByByte(CLEAN.getBytes(encoding)), ReadOptions.DEFAULT))
                .isEqualTo(ROWS);
    }

    @Test
    void readsANamedEncoding() {
        Charset western = Charset.forName("windows-1252");
        assertThat(read(TRADES, byteByByte(CLEAN.getBytes(western)), Tables.options(western, 100)))
                .isEqualTo(ROWS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\"\"", "NULL", "na", "NaN", "NaT", "None", "\\N", "#N/A", "<NA>", "0N", "0Np"})
    void readsTheUsualNulls(String word) {
        Schema schema = schema("a:int", "b:float", "c:timestamp", "d:boolean", "e:longs", "f:guid", "g:bytes");
        assertThat(read(schema, "a,b,c,d,e,f,g\n1" + ("," + word).repeat(6)))
                .containsExactly(row(1, null, null, null, null, null, null));
    }

    @Test
    void inTextOnlyAnEmptyFieldIsNull() {
        assertThat(read(schema("n:int", "text:string", "sym:symbol"), "n,text,sym\n1,,\n2,\"\",\"\"\n3,null,NA\n"))
                .containsExactly(row(1, null, null), row(2, "", null), row(3, "null", "NA"));
    }

    @Test
    void emptyRowsAreNullsWhereEveryColumnIsAString() {
        assertThat(read(schema("a:string", "b:string"), "a,b\n,\n\nx,\n"))
                .containsExactly(row(null, null), row("x", null));
    }

    @Test
    void aQuoteInsideABareFieldIsJustACharacter() {
        assertThat(read(TRADES, "sym,price,size\n5\" pipe,1,2\na;\"b,3,4\n"))
                .containsExactly(row("5\" pipe", 1.0, 2L), row("a;\"b", 3.0, 4L));
    }

    @Test
    void readsListsBytesGuidsAndBooleans() {
        String csv = """
                a,b,c,d,e,f
                "[1, null, 2.0]","[NaN,""-Infinity"",0.5]",0x00Ff,123E4567-e89b-12d3-a456-426614174000,1b,255
                """;
        assertThat(read(schema("a:longs", "b:floats", "c:bytes", "d:guid", "e:boolean", "f:byte"), csv))
                .containsExactly(row(
                        row(1L, null, 2L),
                        row(null, Double.NEGATIVE_INFINITY, 0.5),
                        "00ff",
                        "123e4567e89b12d3a456426614174000",
                        true,
                        (short) 255));
    }

    @Test
    void anExactNameWinsOverOneThatDiffersInCase() {
        assertThat(read(schema("a:int", "A:int", "b;c:int"), "A,b;c,a\n1,2,3")).containsExactly(row(3, 1, 2));
    }

    @Test
    void theZoneAppliesOnlyToTimesThatNameNone() {
        ReadOptions tokyo = ReadOptions.DEFAULT.with(
                new Notation(ZoneId.of("Asia/Tokyo"), Separators.POINT, null, null, null, null, List.of()));
        assertThat(read(schema("t:datetime"), stream("t\n1970-01-01 09:00:01\n1970-01-01 00:00:02Z"), tokyo))
                .containsExactly(row(1_000L), row(2_000L));
    }

    @Test
    void knowsTheLineOfEachRow() throws IOException {
        String csv = "\nsym,price,size\r\n\"a\r\nb\rc\",1,1\n\n\n\nd,2,2\ne,3,3\n";
        try (BufferAllocator allocator = new RootAllocator();
                TableRows reader = Tables.open(TRADES, stream(csv), Tables.options(UTF_8, 2), allocator)) {
            assertThat(Tables.rows(reader)).hasSize(3);
            assertThat(LongStream.range(0, 3).mapToObj(row -> reader.place(OptionalLong.of(row))))
                    .containsExactly("in.csv, line 3", "in.csv, line 9", "in.csv, line 10");
        }
    }

    @Test
    void quotedTextThatLooksLikeRowsSurvivesEveryChunkBoundary() {
        StringBuilder csv = new StringBuilder("sym,price,size\n");
        List<List<Object>> expected = new ArrayList<>();
        for (long i = 0; csv.length() < 14 << 20; i++) {
            String text = "x,1,2\r\n\"y\",3,4\n".repeat(1 + (int) (i * i % 9_001));
            csv.append('"')
                    .append(text.replace("\"", "\"\""))
                    .append("\",,")
                    .append(i)
                    .append("\r\n");
            expected.add(row(text, null, i));
        }
        assertThat(read(TRADES, csv.toString())).isEqualTo(expected);
    }

    private static InputStream byteByByte(byte[] bytes) {
        return new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(1, length));
            }
        };
    }

    @Test
    void aBareWordIsNullWhereAllTextIsQuoted() {
        assertThat(read(TRADES, "\"sym\",\"price\",\"size\"\n\"A\",1,2\nNA,1,2\n\"NA\",1,2\n"))
                .extracting(row -> row.get(0))
                .containsExactly("A", null, "NA");
        assertThat(read(TRADES, "\"sym\",\"price\",\"size\"\n\"A,B\",1,2\nNA,1,2\n\\N,1,2\n"))
                .extracting(row -> row.get(0))
                .containsExactly("A,B", "NA", null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
    1,234;2,5       | 1.234
    1.234;2.5       | 1.234
    1.234;1.234,5   | 1234
    1,234;1,234.5   | 1234
    1 234,5;1       | 1234.5
    1'234.5;1       | 1234.5
    \u22120,123;1   | -0.123
    1.234.567;1     | 1234567
    """)
    void theOtherNumbersOfAFileSettleItsSeparators(String row, double first) {
        assertThat(read(schema("a:float", "b:float"), "a;b\n" + row).get(0).get(0))
                .isEqualTo(first);
    }

    @Test
    void oneDateSettlesTheOrderOfAll() {
        Schema dates = schema("d:date");
        assertThat(read(dates, "d\n01/02/1970\n13/01/1970")).containsExactly(row(31), row(12));
        assertThat(read(dates, "d\n01/02/1970\n01/13/1970")).containsExactly(row(1), row(12));
        assertThatThrownBy(() -> read(dates, "d\n25/01/1970\n01/26/1970")).hasMessageContaining("line 3");
    }
}
