package dev.varve.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryFlagsTest {
    private static Shell shell;

    @BeforeAll
    static void store(@TempDir Path folder) {
        shell = new Shell(folder);
        shell.pipe(Shell.PARCELS, "append", "parcel", "-").output();
        shell.pipe("van,home town\nred,St John's\nblue,null\ngrün,\n", "append", "fleet", "-")
                .output();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            van = red                                         | 1 3 5
            van=grün                                          | 4
            van <> red                                        | 2 4
            van != 'red'                                      | 2 4
            amount < 2                                        | 1
            amount<=2                                         | 1 2
            amount > 4                                        | 5
            amount >= 4                                       | 4 5
            amount > -1 and amount < 1.5                      | 1
            amount within 2,4                                 | 2 3 4
            amount WITHIN (2, 3)                              | 2 3
            van in blue,grün                                  | 2 4
            kilos in (null, 6)                                | 3 5
            van like [bg]*                                    | 2 4
            kilos = null                                      | 3
            time >= '2026-03-03 09:10'                        | 4 5
            van = blue or van = red and amount > 3            | 2 5
            (van = blue or van = red) and amount > 2          | 3 5
            not van = red and not (amount = 2)                | 4
            "fleet.home town" = 'St John''s'                  | 1 3 5
            "fleet.home town" = "null"                        | 2
            "fleet.home town" = null                          | 4
            """)
    void filters(String filter, String amounts) {
        assertThat(shell.query("parcel", "--filter", filter, "--select", "amount", "--sort", "amount"))
                .containsExactly(("amount " + amounts).split(" "));
    }

    @Test
    void aRepeatedFlagAddsToTheLast() {
        assertThat(shell.query(
                        "parcel", "--filter=van=red", "--filter=amount>3", "--select=van", "--select=\"n, o\"=amount"))
                .containsExactly("van,\"n, o\"", "red,5");
    }

    @Test
    void groupsAggregatesSortsAndLimits() {
        String select = "count(), SUM(amount), amount=wavg(amount, kilos)";

        assertThat(shell.query("parcel", "--group-by", "van", "--select", select, "--sort", "-amount", "--limit", "2"))
                .containsExactly("van,count,sum_amount,amount", "red,3,9,5.25", "grün,1,4,4.0");
    }

    @Test
    void sortsByANameInQuotes() {
        assertThat(shell.query("fleet", "--select", "van", "--sort", "-'home town'"))
                .containsExactly("van", "blue", "red", "grün");
    }

    @Test
    void aNegativeLimitKeepsTheLastRows() {
        assertThat(shell.query("parcel", "--select", "amount", "--limit", "-2")).containsExactly("amount", "4", "5");
    }

    @Test
    void aSliceTakesTheSameHoursOfEachDate() {
        String period = "parcel --select amount --sort amount --start 2026-03-02T09:05 --end 2026-03-03T10:00";

        assertThat(shell.query(period.split(" "))).containsExactly("amount", "2", "3", "4");
        assertThat(shell.query((period + " --slice").split(" "))).containsExactly("amount", "2", "4");
    }

    @ParameterizedTest
    @CsvSource({"zero, 0.0", "forward, 2.5"})
    void fills(String how, String kilos) {
        assertThat(shell.query("parcel", "--select", "amount,kilos", "--fill", how))
                .contains("3," + kilos);
    }

    @Test
    void theZoneHoldsForTimesGivenAndShown() {
        String tokyo = "parcel --tz Asia/Tokyo --start 2026-03-04 --bucket 1d --select n=sum(amount)";

        assertThat(shell.query(tokyo.split(" "))).containsExactly("time,n", "2026-03-04T00:00:00.000000000,5");
        assertThat(shell.query((tokyo + " --output-tz UTC").split(" ")))
                .containsExactly("time,n", "2026-03-03T00:00:00.000000000,5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --filter   | amount                | expected one of = <> < > <= >= in within like at the end
            --filter   | amount >              | expected a value
            --filter   | amount > null         | null goes only with
            --filter   | van = dark red        | needs quotes
            --filter   | (van = red            | expected ')'
            --filter   | van = 'red            | expected a closing '
            --filter   | amount within 1       | expected ','
            --filter   | amount = many         | 'many' is not a number
            --filter   | amuont = 1            | did you mean 'amount'?
            --select   | sum(amount            | expected ')'
            --select   | van,                  | expected a column or a function
            --select   | svm(amount)           | did you mean 'sum'?
            --group-by | van amount            | expected a comma
            --start    | yesterday             | yesterday
            --start    | ``                    | --start is empty
            --bucket   | "5"                   | such as 5m
            --fill     | back                  | zero, forward
            --limit    | ten                   | --limit
            --format   | xlsx                  | table, csv, jsonl, arrow
            --filtre   | amount = 1            | did you mean '--filter'?
            --request  | -                     | --request is the whole query
            """)
    void aWrongQueryExitsWithTwo(String flag, String value, String complaint) {
        assertThat(shell.run("query", "parcel", flag, value).complaint(2)).contains(complaint);
    }

    @Test
    void nestingIsBounded() {
        assertThat(shell.run("query", "parcel", "--filter", "(".repeat(100_000)).complaint(2))
                .contains("levels of nesting");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsARequestWithAByteOrderMark(String encoding) {
        String request = "\uFEFF{\"table\": \"parcel\", \"filter\": [[\"=\", \"van\", \"grün\"]], \"agg\": \"amount\"}";

        assertThat(shell.pipe(request.getBytes(Charset.forName(encoding)), "query", "--request", "-", "--format=jsonl")
                        .output())
                .isEqualTo("{\"amount\":4}\n");
    }

    @Test
    void aRequestThatCannotBeReadIsAWrongCall() {
        String[] call = {"query", "--request", "-"};

        assertThat(shell.pipe("{\"table\": \"grün\"}".getBytes(ISO_8859_1), call)
                        .complaint(2))
                .contains("not valid UTF-8");
        assertThat(shell.pipe(" ".repeat(17 << 20), call).complaint(2)).contains("16 MiB at most");
        assertThat(shell.pipe("{\"table\"", call).complaint(2)).contains("not valid JSON");
        assertThat(shell.run("query", "--request", "nowhere.json").complaint(2)).contains("no such file");
        assertThat(shell.run("query").complaint(2)).contains("name a table");
    }
}
