package dev.varve;

import static dev.varve.Trades.append;
import static dev.varve.Trades.at;
import static dev.varve.Trades.columns;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class UniqueTest {
    @TempDir
    Path folder;

    private Assembly withUniqueSize(String... keys) {
        return Assembly.builder("test", folder)
                .table("trade", t -> {
                    columns(t);
                    t.attribute("size", "unique").primaryKey(keys);
                })
                .build();
    }

    @Test
    void aValueOccursOnceADateInWhicheverTierItLies() {
        Database db = Database.open(withUniqueSize());
        append(db, numbered(0, 100));
        List<List<Object>> repeat = List.of(trade("05T10:00", "A", 1.0, 100), trade("05T10:00", "A", 1.0, 42));
        for (int stage = 0; stage < 4; stage++) {
            Database open = db;
            assertThatThrownBy(() -> append(open, repeat))
                    .hasMessage("row 1, column 'size': the column is unique, and 42 would occur twice on 2026-01-05");
            assertThatThrownBy(() -> Batches.load(open, "trade", repeat, LoadMode.MERGE))
                    .hasMessageContaining("42 would occur twice");
            if (stage == 1) {
                db.endOfDay();
            } else {
                db.close();
                db = Database.open(withUniqueSize());
            }
        }
        append(db, List.of(repeat.get(0), trade("06T10:00", "A", 1.0, 42)));
        assertThat(sizes(db)).hasSize(102);
        db.close();
    }

    @Test
    void aBatchOrLoadMayNotRepeatItselfButNullsMay() {
        try (Database db = Database.open(withUniqueSize())) {
            List<List<Object>> twice = List.of(trade("05T10:00", "A", 1.0, 1), trade("05T11:00", "B", 1.0, 1));
            assertThatThrownBy(() -> append(db, twice)).hasMessageStartingWith("row 1,");
            assertThatThrownBy(() -> Batches.load(db, "trade", twice, LoadMode.OVERWRITE))
                    .isInstanceOf(RejectedBatchException.class);
            append(db, Collections.nCopies(2, Batches.row(at("05T10:00"), "A", 1.0, null)));
            assertThat(sizes(db)).containsExactly(null, null);
        }
    }

    @Test
    void loadedValuesCountAndOverwrittenOnesDoNot() {
        try (Database db = Database.open(withUniqueSize())) {
            append(db, numbered(0, 2));
            Batches.load(db, "trade", numbered(1, 2), LoadMode.OVERWRITE);
            assertThatThrownBy(() -> append(db, numbered(2, 1))).hasMessageContaining("2 would occur twice");
            append(db, numbered(0, 1));
            assertThat(sizes(db)).isEqualTo(upTo(3));
        }
    }

    @Test
    void aReplacedRowGivesUpItsValue() {
        try (Database db = Database.open(withUniqueSize("sym"))) {
            append(db, List.of(trade("05T10:00", "A", 1.0, 1)));
            append(db, List.of(trade("05T11:00", "A", 2.0, 1)));
            assertThatThrownBy(() -> append(db, List.of(trade("05T12:00", "B", 1.0, 1))))
                    .isInstanceOf(RejectedBatchException.class);
            append(db, List.of(trade("05T12:00", "B", 1.0, 1), trade("05T13:00", "A", 1.0, 2)));
            assertThat(sizes(db)).containsExactly(1L, 2L);
        }
    }
}
