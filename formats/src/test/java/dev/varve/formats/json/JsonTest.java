package dev.varve.formats.json;

import static dev.varve.formats.Tables.read;
import static dev.varve.formats.Tables.row;
import static dev.varve.formats.Tables.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.varve.fault.Fault;
import dev.varve.formats.Tables;
import dev.varve.formats.read.Reject;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    private static final Schema TRADES = schema("sym:symbol", "price:float", "size:long");
    private static final String A = "{'sym':'a]}\\'é','price':1.5,'size':10}";
    private static final String B = "{'size':' 20 ','SYM':'\\ud83d\\ude00'}";

    @ParameterizedTest
    @ValueSource(
            strings = {
                A + "\n" + B + "\n",
                "\ufeff\r\n" + A + "\r\n\r\n" + B,
                A + B,
                A + ",\n" + B + ",\n",
                "[" + A + "," + B + "]",
                "[\n  " + A + ",\n  " + B + "\n]\n",
                "[" + A + "]\n[]\n[" + B + "]",
                "{\n'sym':'a]}\\'é',\n'price':1.5,'size':10\n}\n" + B,
                "{'header':{'rc':0,'x':[{}]},\n'payload':[" + A + "," + B + "],'more':['}']}\n",
                "[['a]}\\'é',1.5,10],['😀',NaN,2e1]]",
                "['a]}\\'é',1.5,10]\n['😀',null,20.0]"
            })
    void readsRowsHoweverTheyAreArranged(String json) {
        List<List<Object>> rows = List.of(row("a]}\"é", 1.5, 10L), row("😀", null, 20L));

        assertThat(read(TRADES, quoted(json))).isEqualTo(rows);
        assertThat(read(TRADES, Tables.stream(quoted(json)), Tables.options(UTF_8, 1)))
                .isEqualTo(rows);
        assertThat(read(TRADES, quoted(json).getBytes(StandardCharsets.UTF_16LE)))
                .isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'size':1}~{'size':1.5}          | line 2, column 'size': '1.5' is not a valid long
            {'size':1}~{'sise':1}            | line 2: the table has no column 'sise'
            {'size':1,'Size':2}              | line 1, column 'size': the row has it twice
            {'size':[1,2],'sym':['a','b']}   | line 1, column 'size': '[1,2]' is nested
            {'size':1}~{'size':2             | line 2: it is not JSON
            // by hand~{'size':1}            | line 1: it is not JSON
            {'size':1}~42                    | line 2: '42' is not a row
            [{'size':1},~{'size':2}          | line 2: it ends before the array of rows is closed
            [['a',1]]                        | line 1, column 'size': the row ends before it
            [['a',1,2,3]]                    | line 1: the row has more values
            {'data':[{'size':1}]} {'data':[]} | line 1: there is more after the object that holds the rows
            {'sym':'\\ud800'}                | half a surrogate pair
            """)
    void namesThePlaceAndTheCause(String json, String message) {
        assertThatThrownBy(() -> read(TRADES, quoted(json).replace('~', '\n')))
                .isInstanceOf(Fault.class)
                .hasMessageContaining(message);
    }

    @Test
    void aStringColumnKeepsNestedJsonUpToALimit() {
        Schema notes = schema("note:string");

        assertThat(read(notes, quoted("{'note':{'a':[1, 2]}}"))).containsExactly(row(quoted("{'a':[1, 2]}")));
        assertThatThrownBy(() -> read(notes, quoted("{'note':") + "[".repeat(100_000)))
                .hasMessageContaining("nesting depth");
    }

    @Test
    void aBrokenLineSpoilsNoOther() {
        Tables.Kept rejects = new Tables.Kept();

        assertThat(Tables.read(
                        Tables.target(TRADES),
                        quoted("{'sym':'a\n{'size':1}\n{'size':{\n{'size':2}\n{'size':3},'price':1}")
                                .getBytes(UTF_8),
                        rejects))
                .containsExactly(row(null, null, 1L), row(null, null, 2L));
        assertThat(rejects.rows)
                .extracting(Reject::position, Reject::row)
                .containsExactly(
                        tuple(1L, quoted("{'sym':'a")),
                        tuple(3L, quoted("{'size':{")),
                        tuple(5L, quoted("{'size':3},'price':1}")));
    }

    @Test
    void rowsSurviveEveryChunkBoundary() {
        List<String> texts = IntStream.range(0, 2_000)
                .mapToObj(i -> "},{\\\"".repeat(1 + i * i % 2_001))
                .toList();
        String json = texts.stream().map(text -> "{\"note\":\"" + text + "\"}").collect(joining(",", "[", "]"));

        assertThat(read(schema("note:string"), json))
                .isEqualTo(
                        texts.stream().map(text -> row(text.replace("\\", ""))).toList());
    }

    private static String quoted(String json) {
        return json.replace('\'', '"');
    }
}
