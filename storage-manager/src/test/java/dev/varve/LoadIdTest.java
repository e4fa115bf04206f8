package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(NoLeaks.class)
class LoadIdTest {
    @TempDir
    Path folder;

    private static OptionalLong load(Database db, String table, List<List<Object>> rows) {
        try (ArrowReader reader = Batches.reader(db.schema(table), rows, 10)) {
            return db.load(table, reader, LoadMode.MERGE, "monday");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aJobThatIsTriedAgainStoresItsRowsOnceInEachTable() {
        Assembly assembly = Trades.tuned(folder).table("quote", Trades::columns).build();
        try (Database db = Database.open(assembly)) {
            assertThatThrownBy(() -> load(db, "trade", List.of(Batches.row(null, "A", 1.0, 1L))))
                    .isInstanceOf(RejectedBatchException.class);
            List<CompletableFuture<OptionalLong>> rivals = Stream.generate(
                            () -> CompletableFuture.supplyAsync(() -> load(db, "trade", Trades.numbered(0, 50))))
                    .limit(4)
                    .toList();
            assertThat(rivals)
                    .map(CompletableFuture::join)
                    .containsOnlyOnce(OptionalLong.of(50))
                    .contains(OptionalLong.empty());
        }
        try (Database db = Database.open(assembly)) {
            assertThat(load(db, "trade", Trades.numbered(0, 50))).isEmpty();
            assertThat(load(db, "quote", Trades.numbered(0, 50))).hasValue(50);
            assertThat(Trades.sizes(db)).isEqualTo(Trades.upTo(50));
        }
        assertThat(Trades.segments(folder)).hasSize(2);
    }
}
