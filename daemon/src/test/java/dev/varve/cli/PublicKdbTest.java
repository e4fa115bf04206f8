package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.Database;
import dev.varve.Query;
import dev.varve.RowCursor;
import dev.varve.cli.Shell.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.arrow.vector.types.pojo.Field;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Databases and logs that kdb+ wrote, against the totals of an independent decoder, where those are at hand. */
class PublicKdbTest {
    private static final Path SAMPLES = Path.of(System.getProperty("varve.checkout", "."), "../shared/data/kdb");
    private static final String SHORT_SYM_FILE = "AquaQAnalytics+TorQ-Air/hdb";
    private static final Instant EPOCH = Instant.parse("2000-01-01T00:00:00Z");

    @TempDir
    Path folder;

    private static JsonNode expected(String kind) throws IOException {
        assumeTrue(Files.exists(SAMPLES), "the public samples are not here");
        return new ObjectMapper()
                .readTree(SAMPLES.resolve("EXPECTED.json").toFile())
                .get(kind);
    }

    @TestFactory
    Stream<DynamicTest> databases() throws IOException {
        return expected("databases").properties().stream()
                .map(database -> DynamicTest.dynamicTest(database.getKey(), () -> {
                    Path path = SAMPLES.resolve(database.getKey());
                    Path own = Files.createTempDirectory(folder, "db");
                    Shell shell = init(own, path);
                    Outcome imported = shell.run("import", path.toString());
                    if (database.getKey().equals(SHORT_SYM_FILE)) {
                        assertThat(imported.complaint(1)).contains("uses symbol number", "has only 129");
                        return;
                    }
                    imported.output();
                    database.getValue()
                            .properties()
                            .forEach(table -> compare(
                                    own,
                                    table.getKey(),
                                    table.getValue().valueStream().toList()));
                }));
    }

    @TestFactory
    Stream<DynamicTest> logs() throws IOException {
        return expected("logs").properties().stream()
                .map(log -> DynamicTest.dynamicTest(log.getKey(), () -> {
                    Path path = SAMPLES.resolve(log.getKey());
                    Path own = Files.createTempDirectory(folder, "log");
                    boolean empty = log.getValue().get("tables").isEmpty();
                    Shell shell = empty ? new Shell(own) : init(own, path);
                    assertThat(shell.run("import", path.toString()).output().startsWith("stored nothing"))
                            .isEqualTo(empty);
                    log.getValue()
                            .get("tables")
                            .properties()
                            .forEach(table -> compare(own, table.getKey(), List.of(table.getValue())));
                }));
    }

    private static Shell init(Path own, Path path) {
        Shell shell = new Shell(own);
        shell.file("assembly.yaml", shell.run("init", path.toString()).output());
        return shell;
    }

    /** Rows, and for each column its nulls, the sum of its numbers or times, and the length of its lists. */
    private static void compare(Path own, String table, List<JsonNode> parts) {
        try (Database database = Database.openReadOnly(own.resolve("assembly.yaml"))) {
            List<String> names = database.schema(table).getFields().stream()
                    .map(Field::getName)
                    .toList();
            for (int c = 0; c < parts.get(0).get("columns").size(); c++) {
                int index = c;
                List<JsonNode> columns = parts.stream()
                        .map(part -> part.get("columns").get(index))
                        .toList();
                String name = columns.get(0).get("name").asText();
                List<Object> values = new ArrayList<>();
                try (RowCursor rows =
                        database.cursor(Query.from(table).select(names.contains(name) ? name : names.get(c)))) {
                    while (rows.next()) {
                        values.add(rows.value(0));
                    }
                }
                assertThat(values.size())
                        .as(table)
                        .isEqualTo(parts.stream()
                                .mapToInt(part -> part.get("rows").asInt())
                                .sum());
                compare(table + "." + name, values, columns);
            }
        }
    }

    private static void compare(String what, List<Object> values, List<JsonNode> columns) {
        Function<String, Stream<JsonNode>> totals = key -> columns.stream().map(column -> column.path(key));
        List<Object> present = values.stream().filter(Objects::nonNull).toList();
        String type = columns.get(0).get("type").asText();
        if (columns.get(0).has("nulls")) {
            assertThat(values.size() - present.size())
                    .as("nulls of " + what)
                    .isEqualTo(totals.apply("nulls").mapToInt(JsonNode::asInt).sum());
        }
        if (present.stream()
                .anyMatch(value -> value instanceof List || (type.equals("list") && value instanceof String))) {
            assertThat(present.stream()
                            .mapToLong(value -> value instanceof String text
                                    ? text.getBytes(UTF_8).length
                                    : ((List<?>) value).size())
                            .sum())
                    .as("length of " + what)
                    .isEqualTo(totals.apply("totalItemLength")
                            .mapToLong(JsonNode::asLong)
                            .sum());
        }
        if (columns.size() == 1 && columns.get(0).has("distinct")) {
            assertThat(new HashSet<>(values).size())
                    .as("distinct of " + what)
                    .isEqualTo(columns.get(0).get("distinct").asInt());
        }
        List<Object> items = present.stream()
                .flatMap(value ->
                        value instanceof List<?> list ? list.stream().filter(Objects::nonNull) : Stream.of(value))
                .map(Object.class::cast)
                .toList();
        if (columns.get(0).path("sum").isFloatingPointNumber()) {
            double sum = items.stream()
                    .mapToDouble(value -> value instanceof Instant time
                            ? (double) Duration.between(EPOCH, time).toMillis() / 86_400_000
                            : ((Number) value).doubleValue())
                    .filter(Double::isFinite)
                    .sum();
            assertThat(sum)
                    .as("sum of " + what)
                    .isCloseTo(
                            totals.apply("sum").mapToDouble(JsonNode::asDouble).sum(), withinPercentage(1e-7));
        } else if (columns.get(0).has("sum")) {
            assertThat(items.stream().mapToLong(value -> raw(value, type)).sum())
                    .as("sum of " + what)
                    .isEqualTo(totals.apply("sum").mapToLong(JsonNode::asLong).sum());
        }
    }

    /** A log's times of day have become timestamps. */
    private static long raw(Object value, String type) {
        if (value instanceof Instant time) {
            return Duration.between(type.equals("timespan") ? time.truncatedTo(ChronoUnit.DAYS) : EPOCH, time)
                    .toNanos();
        }
        if (value instanceof Boolean flag) {
            return flag ? 1 : 0;
        }
        return value instanceof Duration length ? length.toNanos() : ((Number) value).longValue();
    }
}
