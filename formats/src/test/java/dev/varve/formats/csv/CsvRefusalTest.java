package dev.varve.formats.csv;

import static dev.varve.formats.Tables.read;
import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static dev.varve.formats.Tables.stream;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.fault.Fault;
import dev.varve.formats.Tables;
import dev.varve.formats.read.Limits;
import dev.varve.formats.read.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvRefusalTest {
    private static final Schema TRADES = schema("sym:symbol", "price:float", "size:long");
    private static final String HEADER = "sym,price,size\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ~~                              | in.csv is empty
            sym,prise,size                  | the table has no column 'prise'; --skip would leave it out; did you mean 'price'?
            ~sym,size                       | line 2: in the header, it lacks the column 'price'
            sym,price,size,SYM              | line 1: in the header, the column 'sym' is there twice
            Trades of May~a,b,c             | line 1: no row names the table's columns
            A,1,~sym,price,size            | line 1: this row of values comes before the header
            sym,"price,size~A,1,2           | line 1: in the header, the quote before 'price,size\\nA,1,2' is not closed
            sym,price,size~A,1              | line 2, column 'size': the row ends after 2 of the header's 3 fields
            sym,price,size~A,1,5,2          | line 2: '2' lies past the header's 3 fields
            ,sym,price,size~x,A,1,2         | line 2: 'x', in field 1, has no name above it
            sym,price,size~A,1,2~"B,1,2~    | line 3, column 'sym': the quote before 'B,1,2\\n' is not closed
            sym,price,size~"A"B,1,2         | line 2, column 'sym': the quoted value 'A' is followed by 'B'
            sym;price;size~A;1,500;2        | line 2, column 'price': '1,500' is ambiguous as a float value
            sym;price;size~A;1.500;2~B;1,5;2 | line 2, column 'price': '1.500' is ambiguous
            sym,price,size~A,1.5,"2,000"    | settle it with --decimal point or --decimal comma
            sym;price;size~A;1;2.000        | line 2, column 'size': '2.000' is ambiguous as a long value
            sym,price,size~"A~B",1,2~C,x,y  | line 4, column 'price': 'x' is not a valid float value
            """)
    void namesThePlaceAndTheCause(String linesWithTildes, String message) {
        assertThat(refusal(stream(linesWithTildes.replace('~', '\n')))).contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            char    | ab               | it has 2 code points
            guid    | 123e4567         | 8-4-4-4-12
            bytes   | 0x1              | two hexadecimal digits for each byte
            mixed   | 0102             | it is not 0x
            longs   | 1 2              | not one flat JSON array
            longs   | [[1]]            | not one flat JSON array
            longs   | [1] [2]          | not one flat JSON array
            longs   | [1               | not one flat JSON array
            longs   | [1.5]            | '1.5' is not a valid long value: it has a fraction
            symbols | ["\\ud800"]      | half a surrogate pair
            boolean | 2                | not true, false
            """)
    void refusesAValueOfTheWrongForm(String type, String text, String cause) {
        assertThat(catchThrowableOfType(Fault.class, () -> read(schema("x:" + type), "x\n" + text)))
                .hasMessageStartingWith("in.csv, line 2, column 'x': ")
                .hasMessageContaining(cause);
    }

    @Test
    void reportsTheFirstErrorThoughLaterChunksFailSooner() {
        String csv = HEADER + "A,1,2\n".repeat(60_000) + "A,first,2\n" + "\"A\"A\n".repeat(200_000);
        assertThat(refusal(stream(csv))).startsWith("in.csv, line 60002, column 'price': 'first'");
    }

    @Test
    void shortensAndEscapesTheValue() {
        assertThat(refusal(stream(HEADER + "A,\033[31m" + "x".repeat(5_000) + ",2")))
                .contains("'\\u001b[31m" + "x".repeat(55) + "...'");
    }

    @Test
    void bytesOutsideTheEncodingAreFoundOnTheirLine() {
        byte[] western = (HEADER + "A,1,2\nZürich,1,2").getBytes(ISO_8859_1);
        for (Charset encoding : new Charset[] {UTF_8, Charset.forName("US-ASCII")}) {
            assertThat(refusal(new ByteArrayInputStream(western), Tables.options(encoding, 100)))
                    .contains("line 3, column 'sym'", "name its encoding");
        }
    }

    @Test
    void saysWhatABinaryFileIs() {
        assertThat(refusal(new ByteArrayInputStream(HexFormat.of().parseHex("fd377a585a0000"))))
                .isEqualTo("in.csv is compressed with xz; unpack it first");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sym,price,size~"  | A,1,2~ | is not closed within the 32 MiB a row may be
            sym,price,size~   | A      | is longer than the 16 MiB a field may be
            sym,price,size~   | ` `    | the row passes the 32 MiB a row may be
            ``                | A      | has no header
            ``                | ` `    | has no header
            ``                | ,      | has no header
            """)
    void anEndlessRowIsGivenUpAtTheLimit(String start, String repeated, String message) {
        Endless endless = new Endless(repeated.replace('~', '\n'));
        assertThat(refusal(new SequenceInputStream(stream(start.replace('~', '\n')), endless)))
                .contains(message);
        assertThat(endless.served).isLessThan(Limits.MOST_ROW_BYTES + (2 << 20));
    }

    @Test
    void aFieldMayBeExactlyAsLongAsTheLimit() {
        String longest = "x".repeat(Limits.MOST_FIELD_BYTES);
        assertThat(read(TRADES, HEADER + longest + ",1,2")).containsExactly(row(longest, 1.0, 2L));
        assertThat(refusal(stream(HEADER + longest + "x,1,2"))).contains("line 2, column 'sym'", "16 MiB");
    }

    @Test
    void aStreamThatFailsIsNeverTakenForTheEnd() {
        InputStream failing = new Endless("") {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                throw new IOException("disk gone");
            }
        };
        InputStream in = new SequenceInputStream(stream(HEADER + "A,1,2\n".repeat(100_000)), failing);
        Fault fault = catchThrowableOfType(Fault.class, () -> read(TRADES, in, ReadOptions.DEFAULT));
        assertThat(fault).hasMessage("cannot read in.csv: disk gone");
        assertThat(fault.kind()).isEqualTo(Fault.Kind.IO);
    }

    private static String refusal(InputStream csv) {
        return refusal(csv, ReadOptions.DEFAULT);
    }

    private static String refusal(InputStream csv, ReadOptions options) {
        Fault fault = catchThrowableOfType(Fault.class, () -> read(TRADES, csv, options));
        assertThat(fault).hasMessageStartingWith("in.csv");
        assertThat(fault.kind()).isEqualTo(Fault.Kind.INPUT);
        return fault.getMessage();
    }

    private static class Endless extends InputStream {
        private final byte[] pattern;
        private int served;

        Endless(String pattern) {
            this.pattern = pattern.getBytes(UTF_8);
        }

        @Override
        public int read() {
            return pattern[served++ % pattern.length];
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            for (int i = 0; i < length; i++) {
                into[offset + i] = (byte) read();
            }
            return length;
        }
    }
}
