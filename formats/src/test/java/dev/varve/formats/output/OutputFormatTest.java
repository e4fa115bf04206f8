package dev.varve.formats.output;

import static dev.varve.formats.Tables.convert;
import static dev.varve.formats.Tables.schema;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.type.ArrowTypes;
import dev.varve.type.ColumnType;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.vector.types.pojo.Schema;
import org.junit.jupiter.api.Test;

class OutputFormatTest {
    private static final Schema NOTES = schema("note:string", "n:long", "x:float", "days:dates");
    private static final String CSV = """
            note,n,x,days
            日本語,9007199254740993,20000000.5,"[""2026-01-05"",null]"
            "",-1,-Infinity,[]
            "null",,0.1,
            "a\tb ""c\"\"",,,
            ,"",,
            """;

    @Test
    void csvIsWrittenAsItWasRead() throws IOException {
        assertThat(convert(NOTES, CSV, OutputFormat.CSV)).isEqualTo(CSV);
    }

    @Test
    void tableAlignsAndTellsNullFromText() throws IOException {
        assertThat(convert(NOTES, CSV, OutputFormat.TABLE)).isEqualTo("""
                note                     n           x  days
                --------  ----------------  ----------  -------------------
                日本語    9007199254740993  20000000.5  ["2026-01-05",null]
                ""                      -1   -Infinity  []
                "null"                null         0.1  null
                a\\tb "c"              null        null  null
                null                  null        null  null
                """);
    }

    @Test
    void aLateWideValueIsNotCut() throws IOException {
        String csv = "s,n\n" + "a,1\n".repeat(1_000) + "wide,2\n";
        assertThat(convert(schema("s:symbol", "n:int"), csv, OutputFormat.TABLE))
                .endsWith("a  1\nwide  2\n");
    }

    @Test
    void jsonLinesKeepsLongsExactAndQuotesInfinities() throws IOException {
        assertThat(convert(NOTES, CSV, OutputFormat.JSONL)).isEqualTo("""
                {"note":"日本語","n":9007199254740993,"x":20000000.5,"days":["2026-01-05",null]}
                {"note":"","n":-1,"x":"-Infinity","days":[]}
                {"note":"null","n":null,"x":0.1,"days":null}
                {"note":"a\\tb \\"c\\"","n":null,"x":null,"days":null}
                {"note":null,"n":null,"x":null,"days":null}
                """);
    }

    @Test
    void noRowsStillGiveAHeader() throws IOException {
        assertThat(convert(schema("id:int"), "id", OutputFormat.TABLE)).isEqualTo("id\n--\n");
        assertThat(convert(schema("id:int"), "id", OutputFormat.CSV)).isEqualTo("id\n");
        assertThat(convert(schema("id:int"), "id", OutputFormat.JSONL)).isEmpty();
    }

    @Test
    void instantsAreShownInTheirFieldsZoneWithAnOffsetOnlyInTheRepeatedHour() throws IOException {
        Schema newYork = new Schema(List.of(ArrowTypes.field("t", ColumnType.TIMESTAMP, "America/New_York")));
        assertThat(convert(newYork, "t\n2026-01-05T15:00\n2026-11-01T05:30\n2026-11-01T06:30", OutputFormat.CSV))
                .isEqualTo("""
                        t
                        2026-01-05T10:00:00.000000000
                        2026-11-01T01:30:00.000000000-04:00
                        2026-11-01T01:30:00.000000000-05:00
                        """);
    }

    @Test
    void formatsHaveNamesInAnyCase() {
        assertThat(OutputFormat.named("jsonl")).contains(OutputFormat.JSONL);
        assertThat(OutputFormat.named("xml")).isEmpty();
    }
}
