package dev.varve;

import static dev.varve.Trades.append;
import static dev.varve.Trades.assembly;
import static dev.varve.Trades.at;
import static dev.varve.Trades.crashImage;
import static dev.varve.Trades.cut;
import static dev.varve.Trades.files;
import static dev.varve.Trades.flipBit;
import static dev.varve.Trades.numbered;
import static dev.varve.Trades.sizes;
import static dev.varve.Trades.trade;
import static dev.varve.Trades.tuned;
import static dev.varve.Trades.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.VarveException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
class RecoveryTest {
    private static final String JOURNAL = "idb/journal/000000000000000001.journal";

    @TempDir
    Path root;

    /** Three batches of ten rows, in the journal of a process that was killed. */
    private Path killed() throws IOException {
        try (Database db = Database.open(assembly(root.resolve("db")))) {
            IntStream.range(0, 3).forEach(batch -> append(db, numbered(batch * 10L, 10)));
            return crashImage(root.resolve("db"), root.resolve("image"));
        }
    }

    private static void assertOpensWith(Path folder, int rows) {
        try (Database reader = Database.openReadOnly(assembly(folder))) {
            assertThat(sizes(reader)).isEqualTo(upTo(rows));
        }
        try (Database db = Database.open(assembly(folder))) {
            append(db, numbered(rows, 1));
        }
        try (Database db = Database.open(assembly(folder))) {
            assertThat(sizes(db)).isEqualTo(upTo(rows + 1L));
        }
    }

    private static void assertRefused(Path folder, Reason reason, String... words) {
        assertThatThrownBy(() -> Database.open(assembly(folder)))
                .isInstanceOfSatisfying(
                        VarveException.class, e -> assertThat(e.reason()).isEqualTo(reason))
                .hasMessageContainingAll(words);
        assertThat(Database.verify(assembly(folder)).isIntact()).isFalse();
    }

    @Test
    void aKilledWriterLosesNothing() throws IOException {
        assertOpensWith(killed(), 30);
    }

    @Test
    void aTornLastRecordIsDropped() throws IOException {
        Path image = killed();
        cut(image.resolve(JOURNAL), Files.size(image.resolve(JOURNAL)) - 5);
        assertOpensWith(image, 20);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 17})
    void aLastFileWithoutAHeaderIsDropped(int length) throws IOException {
        Path image = killed();
        cut(image.resolve(JOURNAL), length);
        assertOpensWith(image, 0);
    }

    @Test
    void rubbishAfterTheLastRecordIsDropped() throws IOException {
        Path image = killed();
        byte[] rubbish = new byte[5001];
        new Random(1).nextBytes(rubbish);
        Files.write(image.resolve(JOURNAL), rubbish, StandardOpenOption.APPEND);
        assertOpensWith(image, 30);
    }

    @Test
    void damageInTheMiddleNamesFileAndPosition() throws IOException {
        Path image = killed();
        flipBit(image.resolve(JOURNAL), 200);
        byte[] before = Files.readAllBytes(image.resolve(JOURNAL));
        assertRefused(image, Reason.CORRUPT, JOURNAL, "byte 48");
        assertThat(image.resolve(JOURNAL)).hasBinaryContent(before);
    }

    @Test
    void afterACleanCloseNoRecordCanPassForTorn() throws IOException {
        killed();
        Path journal = root.resolve("db").resolve(JOURNAL);
        flipBit(journal, Files.size(journal) - 40);
        assertRefused(root.resolve("db"), Reason.CORRUPT, JOURNAL);
        cut(journal, Files.size(journal) - 100);
        assertRefused(root.resolve("db"), Reason.CORRUPT, JOURNAL, "closed at position 3");
        Files.delete(journal);
        assertRefused(root.resolve("db"), Reason.CORRUPT, JOURNAL, "missing");
    }

    @Test
    void aSourcesPositionSurvivesEveryStepAndContentIsNeverCompared() throws IOException {
        Path folder = root.resolve("db");
        try (Database db = Database.open(assembly(folder));
                VectorSchemaRoot batch = Batches.of(db.schema("trade"), numbered(0, 1))) {
            assertThat(db.append("trade", batch, "feed", 0)).isTrue();
            assertThat(db.append("trade", batch, "feed", 0)).isFalse();
            assertThat(db.append("trade", batch, "other", 0)).isTrue();
            db.endOfDay();
            assertThat(db.append("trade", batch, "feed", 7)).isTrue();
            try (Database recovered = Database.open(assembly(crashImage(folder, root.resolve("image"))))) {
                assertThat(recovered.append("trade", batch, "feed", 7)).isFalse();
                assertThat(recovered.append("trade", batch, "other", 0)).isFalse();
                assertThat(recovered.append("trade", batch, "feed", 8)).isTrue();
                assertThat(sizes(recovered)).hasSize(4);
            }
        }
    }

    @Test
    void theJournalModeMayChangeBetweenRuns() {
        int rows = 0;
        for (String mode : List.of("fsync", "none", "os", "none", "none", "fsync", "os")) {
            try (Database db = Database.open(tuned(root).journalSync(mode).build())) {
                assertThat(sizes(db)).isEqualTo(upTo(rows));
                append(db, numbered(rows++, 1));
            }
        }
    }

    @Test
    void aSecondWriterIsRefusedAndAReaderCannotWrite() {
        try (Database db = Database.open(assembly(root));
                Database reader = Database.openReadOnly(assembly(root))) {
            assertThatThrownBy(() -> Database.open(assembly(root)))
                    .isInstanceOfSatisfying(
                            VarveException.class, e -> assertThat(e.reason()).isEqualTo(Reason.LOCKED));
            assertThatThrownBy(() -> append(reader, numbered(0, 1))).hasMessage("the database is open read-only");
            append(db, numbered(0, 1));
            assertThat(sizes(reader)).isEqualTo(upTo(1));
        }
    }

    @Test
    void aReaderMayStartBeforeTheDatabaseExistsAndMakesNothing() {
        try (Database reader = Database.openReadOnly(assembly(root))) {
            assertThat(sizes(reader)).isEmpty();
            assertThat(root).isEmptyDirectory();
            assertThat(Database.verify(assembly(root)).problems())
                    .singleElement()
                    .asString()
                    .contains("no catalog");
            try (Database db = Database.open(assembly(root))) {
                append(db, numbered(0, 2));
                assertThat(sizes(reader)).isEqualTo(upTo(2));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"hdb/data, tier 'hdb'", "idb/journal, the journal", "hdb/catalog, no catalog"})
    void aMissingFolderIsAnErrorAndNotAnEmptyTier(String missing, String named) throws IOException {
        Path folder = root.resolve("db");
        try (Database db = Database.open(assembly(folder))) {
            append(db, numbered(0, 1));
            db.endOfDay();
            append(db, numbered(1, 1));
        }
        Files.move(folder.resolve(missing), root.resolve("unmounted"));
        assertRefused(folder, Reason.IO, named);
        assertThatThrownBy(() -> Database.openReadOnly(assembly(folder))).hasMessageContaining(named);
        Files.move(root.resolve("unmounted"), folder.resolve(missing));
        assertOpensWith(folder, 2);
    }

    @Test
    void anIntradayDiskThatHeldNothingMayBeLost() throws IOException {
        try (Database db = Database.open(assembly(root))) {
            append(db, numbered(0, 1));
            db.endOfDay();
        }
        Files.move(root.resolve("idb"), root.resolve("gone"));
        assertOpensWith(root, 1);
    }

    @Test
    void anotherDatabasesStoreIsRefused() throws IOException {
        Database.open(assembly(root.resolve("a"))).close();
        Database.open(assembly(root.resolve("b"))).close();
        Files.copy(
                root.resolve("a/hdb/data/varve.stamp"),
                root.resolve("b/hdb/data/varve.stamp"),
                StandardCopyOption.REPLACE_EXISTING);
        assertRefused(root.resolve("b"), Reason.IO, "b/hdb/data belongs to database");
    }

    @Test
    void anOldCopyOfTheCatalogIsRefused() throws IOException {
        Path catalog = root.resolve("hdb/catalog/catalog.log");
        Database.open(assembly(root)).close();
        byte[] old = Files.readAllBytes(catalog);
        Database.open(assembly(root)).close();
        Files.write(catalog, old);
        assertRefused(root, Reason.CORRUPT, "is older than");
    }

    @Test
    void damageToOneDateIsNamedAndLeavesTheOthersServed() throws IOException {
        try (Database db = Database.open(assembly(root))) {
            append(db, List.of(trade("05T10:00", "A", 1.0, 0), trade("06T10:00", "A", 2.0, 1)));
            db.endOfDay();
        }
        Path file = root.resolve(files(root, "price.arrow").get(0));
        Files.copy(root.resolve(files(root, "price.arrow").get(1)), file, StandardCopyOption.REPLACE_EXISTING);
        assertThat(Database.verify(assembly(root)).problems())
                .singleElement()
                .asString()
                .contains(file.toString());
        try (Database db = Database.open(assembly(root));
                RowCursor rows = db.cursor(Query.from("trade"))) {
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(rows::next).hasMessageContainingAll(file.toString(), "another segment's file");
            }
            assertThat(Batches.read(db, Query.from("trade").since(at("06T00:00"))))
                    .containsExactly(trade("06T10:00", "A", 2.0, 1));
            assertThat(sizes(db)).isEqualTo(upTo(2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"db", "image"})
    void aCatalogThatIsCutShortIsRefusedAndNothingIsDeleted(String closedOrKilled) throws IOException {
        try (Database db = Database.open(assembly(root.resolve("db")))) {
            append(db, numbered(0, 10));
            db.endOfDay();
            crashImage(root.resolve("db"), root.resolve("image"));
        }
        Path folder = root.resolve(closedOrKilled);
        Path catalog = folder.resolve("hdb/catalog/catalog.log");
        byte[] whole = Files.readAllBytes(catalog);
        for (int length = whole.length - 40; length > whole.length / 2; length -= 40) {
            Files.write(catalog, Arrays.copyOf(whole, length));
            assertRefused(folder, Reason.CORRUPT, "catalog");
            assertThatThrownBy(() -> Database.openReadOnly(assembly(folder))).hasMessageContaining("cut short");
        }
        Files.write(catalog, whole);
        assertOpensWith(folder, 10);
    }

    @Test
    void theDayEndsThoughALateRowsDateIsDamaged() throws IOException {
        try (Database db = Database.open(assembly(root))) {
            append(db, numbered(0, 2));
            db.endOfDay();
        }
        flipBit(root.resolve(files(root, "price.arrow").get(0)), 20);
        try (Database db = Database.open(assembly(root))) {
            append(db, List.of(trade("05T10:00", "A", 1.0, 2), trade("06T10:00", "A", 2.0, 3)));
            db.endOfDay();
            assertThat(Trades.rowsByTier(db)).containsExactly(0L, 0L, 4L);
            assertThat(sizes(db)).isEqualTo(upTo(4));
            assertThat(Database.verify(assembly(root)).problems())
                    .singleElement()
                    .asString()
                    .contains("price.arrow");
            Batches.load(db, "trade", numbered(0, 3), LoadMode.OVERWRITE);
            assertThat(Database.verify(assembly(root)).problems()).isEmpty();
        }
    }

    @Test
    void theOnlyJournalFileOfAKilledWriterCannotGoMissingUnnoticed() throws IOException {
        Path image = killed();
        Files.delete(image.resolve(JOURNAL));
        assertRefused(image, Reason.CORRUPT, JOURNAL, "missing");
        assertThatThrownBy(() -> Database.openReadOnly(assembly(image))).hasMessageContaining(JOURNAL);
    }

    @Test
    void aFolderThatTheJournalHasLeftIsNotTakenForIt() throws IOException {
        Path journal = root.resolve("idb/journal");
        Database.open(assembly(root)).close();
        Files.move(journal, root.resolve("earlier"));
        try (Database db = Database.open(assembly(root))) {
            append(db, numbered(0, 5));
        }
        Files.move(journal, root.resolve("latest"));
        Files.move(root.resolve("earlier"), journal);
        assertRefused(root, Reason.IO, "the journal, last at", "latest varve.stamp");
        Files.move(journal, root.resolve("earlier"));
        Files.move(root.resolve("latest"), journal);
        assertOpensWith(root, 5);
    }
}
