package dev.varve;

import static dev.varve.Trades.ALL;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.at;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The row writer and the row cursor. */
@ExtendWith(NoLeaks.class)
class RowsTest {
    @TempDir
    Path folder;

    @Test
    void rowsAreVisibleAfterAFlushAndUnsetColumnsAreNull() {
        try (Database db = Database.open(assembly(folder));
                RowWriter rows = db.writer("trade")) {
            rows.set("time", at("05T10:00"))
                    .set("sym", 'A')
                    .set("price", 2)
                    .set("size", 3.0)
                    .endRow();
            rows.set("time", at("05T11:00").getEpochSecond() * 1_000_000_000)
                    .set("sym", "")
                    .set("price", Double.NaN)
                    .endRow();
            assertThat(sizes(db)).isEmpty();
            rows.flush();
            try (RowCursor cursor = db.cursor(ALL)) {
                assertThatThrownBy(() -> cursor.value(0)).hasMessageContaining("call next()");
                assertThat(cursor.columnNames()).containsExactly("time", "sym", "price", "size");
                assertThat(cursor.next()).isTrue();
                assertThat(List.of(cursor.text("sym"), cursor.doubleValue("price"), cursor.longValue("size")))
                        .isEqualTo(List.of("A", 2.0, 3L));
                assertThatThrownBy(() -> cursor.longValue("price"))
                        .hasMessage("column 'price' holds a float, which is not a long");
                assertThat(cursor.next()).isTrue();
                assertThat(cursor.value("time")).isEqualTo(at("05T11:00"));
                assertThat(cursor.isNull("sym")).isTrue();
                assertThat(cursor.doubleValue("size")).isNaN();
                assertThatThrownBy(() -> cursor.longValue("size")).hasMessageContaining("a null long");
                assertThat(cursor.next()).isFalse();
                assertThat(cursor.next()).isFalse();
            }
        }
    }

    @Test
    void aBadValueDropsOnlyItsOwnRow() {
        try (Database db = Database.open(assembly(folder))) {
            try (RowWriter rows = db.writer("trade")) {
                rows.set("time", at("05T10:00")).set("size", 0).endRow();
                assertThatThrownBy(() -> rows.set("sym", "X").set("size", "many"))
                        .hasMessage("row 1, column 'size': the String 'many' is not of type long");
                assertThatThrownBy(() -> rows.set("sym", "\ud83d")).hasMessageContaining("surrogate");
                assertThatThrownBy(() -> rows.set("prise", 1.0)).hasMessageEndingWith("did you mean 'price'?");
                assertThatThrownBy(() -> rows.set("time", Instant.MAX))
                        .hasMessageContaining("cannot be stored exactly");
                assertThatThrownBy(() -> rows.set("size", 9).endRow())
                        .hasMessage("row 1, column 'time': the partition column cannot be null");
                rows.set("time", at("05T11:00")).set("size", 1).endRow();
            }
            assertThat(Batches.read(db, ALL))
                    .containsExactly(trade("05T10:00", null, null, 0), trade("05T11:00", null, null, 1));
        }
    }

    @Test
    void anUnfinishedRowIsReported() {
        try (Database db = Database.open(assembly(folder))) {
            RowWriter rows = db.writer("trade");
            rows.set("time", at("05T10:00")).set("size", 0).endRow();
            rows.set("size", 1);
            assertThatThrownBy(rows::close).hasMessageContaining("endRow()");
            assertThat(sizes(db)).isEqualTo(upTo(1));
        }
    }
}
