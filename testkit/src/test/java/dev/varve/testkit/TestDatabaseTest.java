package dev.varve.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Query;
import dev.varve.VarveException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TestDatabaseTest {
    static final String ASSEMBLY = """
            name: kit
            tables:
              trade:
                prtnCol: time
                columns: [{name: time, type: timestamp}, {name: sym, type: symbol}, {name: price, type: float}, {name: note, type: string}]
            """;

    private static final Query ALL = Query.from("trade").sortBy("time");

    @RegisterExtension
    final TestDatabase db = TestDatabase.of(ASSEMBLY);

    @Test
    void valuesAreComparedAsTheirTypes() {
        db.append("trade", "time,price,note\n2026-01-05T10:00,1.5,007\n2026-01-05T11:00,,\"two\nlines\"");

        db.assertThat(ALL)
                .hasRows("note,time,price,sym\n007,2026.01.05D10:00:00,1.50,\n\"two\nlines\",2026-01-05T12:00+01:00,,");
        db.assertThat(ALL).hasRowCount(2);
        assertThatThrownBy(() -> db.assertThat(ALL.select("note").limit(1)).hasRows("note\n7"))
                .isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> db.assertThat(ALL).hasRowCount(1)).hasMessage("expected 1 row and found 2");
    }

    @Test
    void aFailureShowsWhatDiffers() {
        db.append("trade", "time,sym,price\n2026-01-05T10:00,A,1\n2026-01-05T11:00,B,2\n2026-01-05T12:00,B,2");
        TableAssert rows = db.assertThat(ALL.select("sym", "price"));

        rows.hasRowsInAnyOrder("sym,price\nB,2\nA,1\nB,2");
        assertThatThrownBy(() -> rows.hasRowsInAnyOrder("sym,price\nA,1\nB,2\nC,3"))
                .hasMessage("""
                the rows are not as expected
                  sym,price
                1 missing:
                - C,3.0
                1 unexpected:
                + B,2.0""");
        assertThatThrownBy(() -> rows.hasRows("sym,price\nB,2\nA,1\nB,2"))
                .hasMessageEndingWith("the order differs from row 1:\n- B,2.0\n+ A,1.0");
        assertThatThrownBy(() -> rows.hasRows("sym,prize\nA,1"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("prize")
                .hasMessageNotContaining("--");
        assertThatThrownBy(() -> rows.within(Duration.ofMillis(60)).hasRows("sym,price"))
                .hasMessageContaining("3 unexpected");
    }

    @Test
    void anAnswerOfNullsOrOfNothingIsCountedRightly() {
        db.assertThat(ALL).hasRowCount(0);
        db.assertThat(ALL.select("sym")).hasRows("sym");
        db.append("trade", "time\n2026-01-05T10:00");
        db.assertThat(ALL.select("sym", "price")).hasRowCount(1);
        db.assertThat(ALL.select("note")).hasRowCount(1);
        db.assertThat(ALL.select("sym")).hasRowCount(1);
    }

    @Test
    void stoppingKeepsRowsAndClosingDoesNot() {
        db.append("trade", "time\n2026-01-05T10:00");
        db.stop();
        db.assertThat(ALL).hasRowCount(1);
        db.close();
        db.assertThat(ALL).hasRowCount(0);
        assertThatThrownBy(() -> db.append("trades", "time"))
                .isInstanceOf(VarveException.class)
                .hasMessageContaining("'trade'");
    }

    @Test
    void rowsThatCannotBeAppendedAreRefusedInTheKitsOwnTerms() {
        assertThatThrownBy(() -> db.append("trade", "time,prize\n2026-01-05T10:00,1"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("did you mean 'price'")
                .hasMessageNotContaining("--");
        assertThatThrownBy(() -> db.append("trade", "")).hasMessage("the CSV is empty");
        try (TestDatabase derived = TestDatabase.of("""
                name: ticks
                tables: {trade: {prtnCol: time, columns: [{name: time, type: timestamp}, {name: sym, type: symbol}]}}
                sm: {processors: {latest: {type: mrvs, source: trade}}}""")) {
            assertThatThrownBy(() -> derived.append("latest", "sym\nA"))
                    .isInstanceOf(VarveException.class)
                    .hasMessageContaining("derived by a processor");
        }
    }
}
