package dev.varve.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.spec.Attribute;
import dev.varve.spec.ColumnSpec;
import dev.varve.spec.ForeignKey;
import dev.varve.spec.TableSpec;
import dev.varve.type.ColumnType;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaReaderTest extends AssemblyFixture {
    /** A table {@code t} whose own keys are on line 4, and whose last column is on line 9. */
    private static String table(String keys, String lastColumn) {
        return "name: plant\ntables:\n  t: {\n    " + keys + ",\n    columns: [\n"
                + "      {name: time, type: timestamp},\n"
                + "      {name: id, type: symbol},\n"
                + "      {name: wave, type: floats},\n"
                + "      {" + lastColumn + "}]}\n";
    }

    private TableSpec read(String keys, String lastColumn) {
        return spec(table(keys, lastColumn)).tables().get(0);
    }

    @Test
    void everyKeyArrives() {
        TableSpec table = read(
                "type: Partitioned, description: Flow, partCol: day, primaryKeys: [id, time], sortColsDisk: id,"
                        + " updTsCol: time, blockSize: 100, isSharded: yes, oldName: u",
                "name: day, type: date, description: Day, attrMem: grouped, attrOrd: none, attrObj: '', oldName: d");

        assertThat(table)
                .isEqualTo(new TableSpec(
                        "t",
                        "Flow",
                        true,
                        "day",
                        List.of("id", "time"),
                        List.of("id"),
                        "time",
                        100,
                        true,
                        "u",
                        table.columns()));
        assertThat(table.column("day"))
                .contains(new ColumnSpec(
                        "day", "Day", ColumnType.DATE, Map.of("attrMem", Attribute.GROUPED), true, null, "d"));
    }

    @ParameterizedTest
    @EnumSource
    void everyTypeHasItsName(ColumnType type) {
        assertThat(read("type: basic", "name: x, type: " + type.qName()).columns())
                .last()
                .extracting(ColumnSpec::type)
                .isEqualTo(type);
    }

    @ParameterizedTest
    @ValueSource(strings = {"type: ''", "type: ", "type: ' '"})
    void anEmptyTypeIsMixed(String type) {
        assertThat(read("type: splayed_mem", "name: x, " + type)
                        .columns()
                        .get(3)
                        .type())
                .isEqualTo(ColumnType.MIXED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"date", "no", "007", "1e3", "bid price", "a/b", "..", "🏭"})
    void aColumnMayHaveAnyName(String name) {
        assertThat(read("type: basic, sortColsDisk: " + name, "type: int, name: " + name)
                        .sortColumns())
                .containsExactly(name);
    }

    @Test
    void aNameIsAtMost200Bytes() {
        assertThat(errors(table("type: basic", "type: int, name: " + "é".repeat(100))))
                .isEmpty();
        assertThat(errors(table("type: basic", "type: int, name: " + "é".repeat(101))))
                .singleElement()
                .asString()
                .contains("1 to 200 bytes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            attrDisk: sorted | attrDisk: parted | b
            attrDisk: sorted | attrOrd: parted  | a
            attrMem: sorted  | attrOrd: parted  | b
            attrMem: sorted  | attrMem: grouped | a
            attrDisk: unique | attrMem: grouped | ''
            """)
    void attributesChooseTheSortColumnWhenNoneIsGiven(String a, String b, String expected) {
        TableSpec table = read("type: basic", "name: a, type: int, " + a + "}, {name: b, type: int, " + b);

        assertThat(String.join(",", table.sortColumns())).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x  | attrDisk: parted                  | false | false |
            x  | attrDisk: parted, attrMem: grouped | true | false |
            x  | attrObj: unique                   | true  | true  |
            id | attrMem: sorted                   | false | false |
            id | attrOrd: parted, attrDisk: parted | true  | false | attrDisk: parted acts as grouped
            id | attrDisk: sorted                  | false | false | attrDisk: sorted has no effect
            """)
    void whatAnAttributeDoes(String sort, String attributes, boolean indexed, boolean unique, String warning) {
        String yaml = table("type: basic, sortColsDisk: " + sort, "name: x, type: int, " + attributes);

        assertThat(spec(yaml).tables().get(0).columns().get(3))
                .extracting(ColumnSpec::indexed, ColumnSpec::unique)
                .containsExactly(indexed, unique);
        assertThat(warnings(yaml))
                .hasSize(warning == null ? 0 : 1)
                .allMatch(found -> found.startsWith("a.yaml:9: tables.t.columns[x]." + warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            blockSize: 1                          | type: missing; write partitioned
            type: splaid                          | type: 'splaid' is not a type of table; did you mean 'splayed'?
            type: partitioned                     | prtnCol: missing; name the timestamp or date column
            prtnCol: tiem                         | prtnCol: 'tiem' is not a column of this table; did you mean 'time'?
            prtnCol: id                           | prtnCol: 'id' is of type symbol; name a timestamp or date column
            prtnCol: [time]                       | prtnCol: expected one value, not a list
            prtnCol: time, partCol: x             | partCol: means the same as 'prtnCol'
            prtnCol: time, updTsCol: x            | updTsCol: 'x' is of type date; name a timestamp column
            prtnCol: time, primaryKeys: wave      | primaryKeys: a column of type floats cannot be a primary key
            prtnCol: time, sortColsDisk: [id, id] | sortColsDisk: 'id' is listed twice
            prtnCol: time, sortColsDisk: "id, x"  | sortColsDisk: 'id, x' is not a column of this table; write a list
            prtnCol: time, sortColsMem: y         | sortColsMem: 'y' is not a column
            prtnCol: time, sortColsOrd: {id: up}  | sortColsOrd: expected a list, not a mapping
            prtnCol: time, blockSize: -1          | blockSize: '-1' is out of range
            prtnCol: time, isSharded: maybe       | isSharded: 'maybe' is not a switch
            """)
    void aMistakeInATableIsOneError(String keys, String message) {
        assertThat(errors(table(keys, "name: x, type: date")))
                .singleElement()
                .asString()
                .contains(": tables.t." + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            type: int                                | [3].name: missing; name the column
            name: x                                  | [x].type: missing; give a q type
            name: x, type: double, attrDisk: parted  | [x].type: 'double' is not a q type; did you mean 'float'?
            name: id, type: int                      | [id].name: another column has this name
            name: x, type: int, attrMem: hashed      | [x].attrMem: 'hashed' is not an attribute
            name: x, type: ints, attrMem: grouped    | [x].attrMem: a column of type ints cannot be grouped
            name: x, type: int, oldName: id          | [x].oldName: 'id' is the name or the oldName of another column
            name: x, type: int, foreign: t           | [x].foreign: 't' is not a reference; write table.column
            name: x, type: int, foreign: u.id        | [x].foreign: 'u.id' names no table; the choices are t
            name: x, type: int, foreign: t.idd       | [x].foreign: 't.idd' names no column of that table; did you mean
            name: x, type: int, foreign: t.id        | [x].foreign: 't.id' is of type symbol; give both ends
            name: x, type: floats, foreign: t.wave   | [x].foreign: a column of type floats cannot be a foreign key
            """)
    void aMistakeInAColumnIsOneError(String column, String message) {
        assertThat(errors(table("type: basic", column)))
                .singleElement()
                .asString()
                .startsWith("a.yaml:9: tables.t.columns" + message);
    }

    @Test
    void aForeignKeyMayNameALaterTableWithDotsInItsNames() {
        String yaml = table("type: basic", "name: x, type: int, foreign: ref.v1.row.id")
                + "  ref.v1: {type: splayed, columns: [{name: row.id, type: int}]}\n";

        assertThat(spec(yaml).tables().get(0).columns().get(3).foreign()).isEqualTo(new ForeignKey("ref.v1", "row.id"));
        assertThat(errors(yaml + "  ref: {type: splayed, columns: [{name: v1.row.id, type: int}]}\n"))
                .singleElement()
                .asString()
                .contains("could mean a column of more than one table");
    }

    @Test
    void aTableOfTheWrongShapeIsOneError() {
        assertThat(errors("name: plant\ntables: {t: partitioned}"))
                .singleElement()
                .asString()
                .startsWith("a.yaml:2: tables.t: expected a mapping, not one value");
    }

    @Test
    void aFailureAlsoShowsTheWarningThatExplainsIt() {
        assertThatThrownBy(() -> read(table("type: partitioned, prtncol: time", "name: x, type: int")))
                .hasMessageStartingWith("the assembly has 1 error\n")
                .hasMessageContaining(":3: tables.t.prtnCol: missing")
                .hasMessageEndingWith(":4: tables.t.prtncol: unknown key, ignored; did you mean 'prtnCol'?");
    }
}
