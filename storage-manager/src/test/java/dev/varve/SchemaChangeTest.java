package dev.varve;

import static dev.varve.Batches.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(NoLeaks.class)
class SchemaChangeTest {
    private static final String BEFORE =
            "t: {type: splayed, sortColsDisk: [a], columns: [{name: a, type: long}, {name: b, type: symbol}]}";

    @TempDir
    Path folder;

    private Assembly assembly(String tables) throws IOException {
        return Assembly.read(Files.writeString(folder.resolve("assembly.yaml"), "name: test\ntables:\n  " + tables));
    }

    /** A row in each tier. */
    private void store() throws IOException {
        try (Database db = Database.open(assembly(BEFORE))) {
            Batches.append(db, "t", List.of(row(1L, "z"), row(2L, "y")));
            db.endOfDay();
            Batches.append(db, "t", List.of(row(3L, "x")));
            db.endOfInterval();
            Batches.append(db, "t", List.of(row(4L, "w")));
        }
    }

    @Test
    void addingRenamingAndReorderingRewriteNothing() throws IOException {
        store();
        List<String> files = Trades.files(folder, ".arrow");
        Assembly after = assembly("u: {type: splayed, oldName: t, sortColsDisk: [c], columns: [{name: s, type: symbol},"
                + " {name: l, type: longs}, {name: c, oldName: b, type: symbol}, {name: a, type: long}]}");
        List<List<Object>> expected = List.of(
                row("new", List.of(7L), "v", 5L),
                row(null, null, "w", 4L),
                row(null, null, "x", 3L),
                row(null, null, "y", 2L),
                row(null, null, "z", 1L));
        try (Database reader = Database.openReadOnly(after);
                Database db = Database.open(after)) {
            Batches.append(db, "u", expected.subList(0, 1));
            assertThat(Batches.read(reader, Query.from("u").limit(9))).isEqualTo(expected);
            assertThat(Batches.read(
                            db, Query.from("u").where(Filter.equal("s", null)).aggregate("c", "first", "c")))
                    .containsExactly(row("w"));
            assertThat(Trades.files(folder, ".arrow")).isEqualTo(files);
            db.endOfDay();
            assertThat(Batches.read(db, Query.from("u"))).as("sorted anew").isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            t: {type: splayed, columns: [{name: a, type: long}]}                                          | the stored column 'b'
            t: {type: splayed, columns: [{name: a, type: int}, {name: b, type: symbol}]}                  | stored as long and cannot become int
            t: {type: splayed, primaryKeys: [a], columns: [{name: a, type: long}, {name: b, type: symbol}]} | primaryKeys cannot change
            other: {type: splayed, columns: [{name: a, type: long}]}                                      | table 't' has stored rows
            """)
    void aChangeThatWouldLoseRowsIsRefusedUnlessThereAreNone(String after, String message) throws IOException {
        Database.open(assembly(BEFORE)).close();
        Database.open(assembly(after)).close();
        try (Database db = Database.open(assembly(BEFORE))) {
            Batches.append(db, "t", List.of(row(1L, "only in the journal")));
        }
        Assembly changed = assembly(after);
        assertThatThrownBy(() -> Database.open(changed))
                .isInstanceOfSatisfying(
                        VarveException.class, e -> assertThat(e.reason()).isEqualTo(VarveException.Reason.ASSEMBLY))
                .hasMessageContaining(message);
        try (Database db = Database.open(assembly(BEFORE))) {
            assertThat(Batches.read(db, Query.from("t"))).containsExactly(row(1L, "only in the journal"));
        }
    }

    @Test
    void aReaderMayKnowOnlySomeColumns() throws IOException {
        store();
        try (Database reader =
                Database.openReadOnly(assembly("t: {type: splayed, columns: [{name: b, type: symbol}]}"))) {
            assertThat(Batches.read(reader, Query.from("t")))
                    .containsExactlyInAnyOrder(row("w"), row("x"), row("y"), row("z"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        u: {type: splayed, oldName: t, columns: [{name: a, type: long}, {name: b, type: symbol}]} | no table 't', and has 'u'
        t: {type: splayed, columns: [{name: a, type: long}, {name: c, oldName: b, type: symbol}]} | no column 'b', and has 'c'
        """)
    void aReaderThatIsBehindARenameIsRefused(String after, String message) throws IOException {
        store();
        Database.open(assembly(after)).close();
        Assembly behind = assembly(BEFORE);
        assertThatThrownBy(() -> Database.openReadOnly(behind)).hasMessageContaining(message);
    }

    @Test
    void wideningRewritesNothingAndOldIndexesGiveNoWrongAnswer() throws IOException {
        String table =
                "t: {type: splayed, sortColsDisk: [%s], columns: [{name: a, type: %s, attrDisk: grouped}, {name: b, type: %s, attrDisk: grouped}]}";
        for (String lead : List.of("a", "b")) {
            folder = Files.createDirectory(folder.resolve(lead));
            List<List<Object>> rows = IntStream.range(0, 40)
                    .mapToObj(n -> row(n / 10 - 1, "s" + n / 10))
                    .toList();
            try (Database db = Database.open(assembly(table.formatted(lead, "int", "symbol")))) {
                Batches.append(db, "t", rows);
                db.endOfDay();
                Batches.append(db, "t", rows);
            }
            List<String> files = Trades.files(folder, ".arrow");
            try (Database db = Database.open(assembly(table.formatted(lead, "float", "string")))) {
                for (Filter filter : List.of(Filter.equal("a", 2), Filter.greater("a", 1.5), Filter.equal("b", "s3"))) {
                    assertThat(Batches.read(db, Query.from("t").where(filter)))
                            .hasSize(20)
                            .containsOnly(row(2.0, "s3"));
                }
                assertThat(Batches.read(db, Query.from("t").groupBy(lead).aggregate("n", "count")))
                        .hasSize(4)
                        .allMatch(group -> group.get(1).equals(20L));
                assertThat(Trades.files(folder, ".arrow")).isEqualTo(files);
                db.endOfDay();
                assertThat(Batches.read(db, Query.from("t").limit(1))).containsExactly(row(-1.0, "s0"));
            }
        }
    }

    @Test
    void aConfirmedDropIsForGoodThoughTheJournalStillHasItsRows() throws IOException {
        store();
        String other = "u: {type: splayed, columns: [{name: a, type: long}]}\n";
        assertThatThrownBy(() -> assembly(BEFORE + "\nsm: {confirmDrop: t}"))
                .hasMessageContaining("still in the assembly");
        Database.open(assembly(other + "sm: {confirmDrop: t}")).close();
        assertThat(Trades.segments(folder)).isEmpty();
        for (int stored = 0; stored < 3; stored++) {
            try (Database db = Database.open(assembly(other + "  " + BEFORE))) {
                assertThat(Batches.read(db, Query.from("t"))).hasSize(stored);
                db.endOfInterval();
                Batches.append(db, "t", List.of(row(9L, "new")));
            }
        }
    }

    @Test
    void aRenameOntoAStoredNameIsRefusedEvenWithADropConfirmed() throws IOException {
        store();
        Assembly onto = assembly(
                "t: {type: splayed, columns: [{name: a, oldName: b, type: long}]}\nelements: {sm: {confirmDrop: t.b}}");

        assertThatThrownBy(() -> Database.open(onto))
                .hasMessageContaining("'t.b' cannot be renamed, since 't.a' is stored too");
    }

    @Test
    void theBuilderRenamesATableAndAColumn() {
        try (Database db = Database.open(Assembly.builder("test", folder)
                .table("t", table -> table.column("a", "long"))
                .build())) {
            Batches.append(db, "t", List.of(row(1L)));
        }
        Assembly renamed = Assembly.builder("test", folder)
                .table(
                        "u",
                        table ->
                                table.column("b", "long").renameColumn("a", "b").renameFrom("t"))
                .build();
        try (Database db = Database.open(renamed)) {
            assertThat(Batches.read(db, Query.from("u").select("b"))).containsExactly(row(1L));
        }
    }
}
