package dev.varve;

import static dev.varve.Batches.read;
import static dev.varve.Batches.row;
import static dev.varve.Trades.ALL;
import static dev.varve.Trades.append;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.at;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries as JSON, with answers worked out by hand. */
@ExtendWith(NoLeaks.class)
class QueryTest {
    @TempDir
    Path folder;

    private final WatchedDisk disk = new WatchedDisk();
    private Database db;

    @BeforeEach
    void open() {
        db = disk.open(assembly(folder));
        append(
                db,
                List.of(
                        trade("05T10:00", "MSFT", 10.0, 1),
                        trade("05T10:00", "AAPL", 20.0, 2),
                        trade("05T15:00", "AAPL", null, 3)));
        db.endOfDay();
        append(db, List.of(trade("06T10:30", "AAPL", 40.0, 4), trade("06T23:30", null, 50.0, 5)));
        db.endOfInterval();
        append(db, List.of(trade("07T00:30", "MSFT", 60.0, 6)));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'limit': 9                                                                            | 2 1 3 4 5 6
            'limit': '-2'                                                                         | 5 6
            'sortCols': '-price'                                                                  | 6 5 4 2 1 3
            'sortCols': ['sym', '-time'], 'limit': 3                                              | 5 4 3
            'limit': 9, 'startTS': '2026-01-05T15:00:00', 'endTS': '2026.01.07D00:30:00'          | 3 4 5
            'limit': 9, 'startTS': '0001-01-01', 'endTS': '9999-12-31'                            | 2 1 3 4 5 6
            'limit': 9, 'startTS': '2026-01-06T19:00', 'inputTZ': 'America/New_York'              | 6
            'limit': 9, 'startTS': '2026-01-05T10:00', 'endTS': '2026-01-07T11:00', 'temporality': 'slice' | 2 1 4
            'limit': 9, 'startTS': '2026-01-05T23:00', 'endTS': '2026-01-07T01:00', 'temporality': 'slice' | 5 6
            'limit': 9, 'filter': [['in', 'sym', ['AAPL', 'MSFT']], ['>', 'size', '2']]           | 3 4 6
            'limit': 9, 'filter': ['=', 'sym', null]                                              | 5
            'limit': 9, 'filter': [['=', 'sym', '']]                                              | 5
            'limit': 9, 'filter': [['<>', 'sym', 'AAPL']]                                         | 1 5 6
            'limit': 9, 'filter': [['<', 'price', 20]]                                            | 1
            'limit': 9, 'filter': [['within', 'size', [1.5, 3.5]]]                                | 2 3
            'limit': 9, 'filter': [['<', 'size', 1e999999999], ['>', 'size', 1e-999999999]]       | 2 1 3 4 5 6
            'limit': 9, 'filter': [['or', ['like', 'sym', 'M?[E-G]*'], ['not', ['<=', 'size', 4]]]] | 1 5 6
            'limit': 9, 'filter': [['=', 'time', '2026-01-06T11:30:00+01:00']]                    | 4
            """)
    void selectsRows(String arguments, String sizes) {
        assertThat(read(db, "{'table': 'trade', 'agg': ['size'], " + arguments + "}"))
                .extracting(row -> row.get(0).toString())
                .containsExactly(sizes.split(" ", -1));
    }

    @Test
    void aggregatesByGroup() {
        assertThat(
                        read(
                                db,
                                "{'table': 'trade', 'groupBy': ['sym'], 'agg': [['n', 'count', 'price'], ['a', 'avg', 'price'],"
                                        + " ['vwap', 'wavg', ['size', 'price']], ['p', 'prd', 'size'], ['v', 'svar', 'price'], ['l', 'last', 'price']]}"))
                .containsExactly(
                        row(null, 1L, 50.0, 50.0, 5.0, null, 50.0),
                        row("AAPL", 3L, 30.0, 200.0 / 6, 24.0, 200.0, 40.0),
                        row("MSFT", 2L, 35.0, 370.0 / 7, 6.0, 1250.0, 60.0));
    }

    @Test
    void aggregatesOfNoRows() {
        assertThat(
                        read(
                                db,
                                "{'table': 'trade', 'endTS': '2000-01-01', 'agg': [['n', 'count', 'size'], ['s', 'sum', 'size'],"
                                        + " ['a', 'avg', 'size'], ['m', 'min', 'sym'], ['f', 'first', 'time'], ['d', 'distinct', 'sym']]}"))
                .containsExactly(row(0L, 0L, null, null, null, List.of()));
    }

    @Test
    void groupsWithoutAggregatesGiveTheirLastRows() {
        assertThat(read(db, "{'table': 'trade', 'groupBy': 'sym', 'limit': -1}"))
                .containsExactly(row("MSFT", at("07T00:30"), 60.0, 6L));
    }

    @Test
    void fills() {
        String prices = "{'table': 'trade', 'agg': [['p', 'price']], 'endTS': '2026-01-06', 'limit': -1, 'fill': ";
        assertThat(read(db, prices + "'zero'}")).containsExactly(row(0.0));
        assertThat(read(db, prices + "'forward'}")).containsExactly(row(10.0));
    }

    @Test
    void bucketsFollowTheOutputZone() throws IOException {
        String days = "{'table': 'trade', 'bucket': '1d', 'agg': [['n', 'sum', 'size']]";
        assertThat(read(db, days + "}"))
                .containsExactly(row(at("05T00:00"), 6L), row(at("06T00:00"), 9L), row(at("07T00:00"), 6L));
        assertThat(read(db, days + ", 'outputTZ': 'America/New_York'}"))
                .containsExactly(row(at("05T05:00"), 6L), row(at("06T05:00"), 15L));
        try (ArrowReader reader = db.query(ALL.outputZone(ZoneId.of("Asia/Tokyo")))) {
            assertThat(reader.getVectorSchemaRoot()
                            .getSchema()
                            .findField("time")
                            .getType())
                    .hasToString("Timestamp(NANOSECOND, Asia/Tokyo)");
        }
    }

    @ParameterizedTest
    @CsvSource({"2026-03-08, 23", "2026-11-01, 25"})
    void daysOfOtherLengthsHaveAllTheirHours(LocalDate date, long hours) {
        ZoneId zone = ZoneId.of("America/New_York");
        Instant start = date.atStartOfDay(zone).toInstant();
        append(
                db,
                LongStream.range(0, 30)
                        .mapToObj(hour -> row(start.plusSeconds(hour * 3600 + 1), "A", 1.0, hour))
                        .toList());
        Query count = Query.from("trade").since(start).aggregate("n", "count").outputZone(zone);
        for (int stage = 0; stage < 2; stage++) {
            assertThat(read(db, count.bucket(Duration.ofDays(1))))
                    .containsExactly(row(start, hours), row(start.plusSeconds(hours * 3600), 30 - hours));
            assertThat(read(db, count.bucket(Duration.ofHours(1)))).hasSize(30);
            db.endOfDay();
        }
    }

    @Test
    void anIntegerSumOverflowsOnlyIfItsTotalDoes() {
        Query sum = Query.from("trade").since(at("09T00:00")).aggregate("s", "sum", "size");
        append(db, Collections.nCopies(3, trade("09T00:00", "A", 1.0, Long.MAX_VALUE)));
        assertThatThrownBy(() -> read(db, sum)).hasMessage("the sum of 'size' does not fit 64 bits");
        append(db, Collections.nCopies(3, trade("10T00:00", "A", 1.0, Long.MIN_VALUE)));
        assertThat(read(db, sum)).containsExactly(row(-3L));
        assertThat(read(db, sum.where(Filter.notEqual("size", 0)))).containsExactly(row(-3L));
    }

    @Test
    void datesAndBlocksThatCannotMatchAreNotMapped() {
        disk.mapped.clear();
        assertThat(read(db, Query.from("trade").between(at("06T00:00"), at("07T00:00"))))
                .hasSize(2);
        assertThat(read(db, Query.from("trade").where(Filter.greater("price", 45))))
                .hasSize(2);
        assertThat(disk.mapped).isNotEmpty().noneMatch(file -> file.toString().contains("2026-01-05"));
    }

    @Test
    void aSortPastItsMemorySpillsAndCleansUp() {
        List<Path> scratch = new ArrayList<>();
        try (Database small =
                disk.open(tuned(folder.resolve("small")).sortLimit(1 << 20).build())) {
            append(small, numbered(0, 200_000));
            disk.hook = (operation, path) -> {
                if (operation.equals("createScratch")) {
                    scratch.add(path);
                }
            };
            assertThat(sizes(small)).isEqualTo(upTo(200_000));
        }
        assertThat(scratch).singleElement().satisfies(path -> assertThat(path).doesNotExist());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            []                                                            | a request is a JSON object
            {'table': 'trade',}                                           | not valid JSON at line 1, column 19
            {'table': 'trade', 'table': 'x'}                              | Duplicate field 'table'
            {'limit': 1}                                                  | needs a
            {'table': 'trade', 'startTs': '2026-01-05'}                   | did you mean 'startTS'?
            {'table': 'trade', 'startTS': 'yesterday'}                    | column 'time' cannot be compared with 'yesterday'
            {'table': 'trade', 'inputTZ': 'Mars'}                         | inputTZ must be a time zone
            {'table': 'trade', 'limit': 1.5}                              | limit must be a whole number
            {'table': 'trade', 'limit': 1e999999999}                      | limit must be a whole number
            {'table': 'trade', 'filter': [['==', 'sym', 'A']]}            | one of = <> < > <= >= in within like
            {'table': 'trade', 'filter': [['=', 'sim', 'A']]}             | did you mean 'sym'?
            {'table': 'trade', 'filter': [['=', 'sym', ['A', 'B']]]}      | use 'in' for a list
            {'table': 'trade', 'filter': [['>', 'size', 'big']]}          | 'big' is not a number
            {'table': 'trade', 'filter': [['>', 'size', null]]}           | cannot take null
            {'table': 'trade', 'filter': [['>', 'time', 5]]}              | 5 is not a date or a time
            {'table': 'trade', 'filter': [['like', 'size', '1*']]}        | needs a column of text
            {'table': 'trade', 'filter': [['like', 'sym', '[A']]}         | a [ with no ]
            {'table': 'trade', 'agg': [['s', 'sum', 'sym']]}              | sum does not apply to column 'sym'
            {'table': 'trade', 'agg': [['s', 'mean', 'size']]}            | there is no function 'mean'
            {'table': 'trade', 'agg': [['s', 'wavg', 'size']]}            | wavg takes a list of two columns
            {'table': 'trade', 'agg': ['size', ['size', 'price']]}        | two columns named 'size'
            {'table': 'trade', 'groupBy': 'sym', 'agg': ['price']}        | 'price' needs a function
            {'table': 'trade', 'bucket': '0m'}                            | wider than nothing
            {'table': 'trade', 'bucket': 'weekly'}                        | bucket must be a number and one of
            {'table': 'trade', 'temporality': 'slice'}                    | a slice needs a start
            """)
    void aWrongRequestSaysWhy(String json, String message) {
        assertThatThrownBy(() -> read(db, json))
                .isInstanceOfSatisfying(
                        VarveException.class, e -> assertThat(e.reason()).isEqualTo(VarveException.Reason.REQUEST))
                .hasMessageContaining(message);
    }

    @Test
    void nestingIsLimited() {
        String deep = "['not', ".repeat(100_000) + "['=', 'size', 1]" + "]".repeat(100_000);
        assertThatThrownBy(() -> read(db, "{'table': 'trade', 'filter': [" + deep + "]}"))
                .hasMessageContaining("nested too deeply");
        Filter filter = Stream.iterate(Filter.equal("size", 1), Filter::not)
                .skip(100)
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(() -> read(db, ALL.where(filter))).hasMessageContaining("nested 64 deep at most");
    }

    @Test
    void theSpreadOfAnInfinityIsNullInEveryTier() {
        append(
                db,
                List.of(
                        Trades.trade("20T10:00", "B", 1.0, 1),
                        Trades.trade("20T11:00", "A", Double.POSITIVE_INFINITY, 2)));
        Query spread = Query.from("trade")
                .since(at("20T00:00"))
                .aggregate("var", "var", "price")
                .aggregate("cov", "cov", "size", "price");
        assertThat(Batches.read(db, spread)).containsExactly(row(null, null));
        db.endOfDay();
        assertThat(Batches.read(db, spread)).containsExactly(row(null, null));
    }

    @Test
    void aSliceOfAllTimeIsRefused() {
        assertThatThrownBy(() ->
                        Batches.read(db, ALL.between(Instant.MIN, Instant.MAX).slice()))
                .isInstanceOf(VarveException.class);
    }
}
