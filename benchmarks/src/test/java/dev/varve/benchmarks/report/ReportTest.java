package dev.varve.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final List<String> PEERS = List.of("DuckDB", "QuestDB");

    private final Table table = new Table("a <day>", List.of("Varve", "DuckDB", "QuestDB"));

    @Test
    void aTargetIsJudgedAgainstThePeerThatItNames() {
        table.add("append", Unit.NANOSECONDS, new Goal.Faster(3, List.of("QuestDB")), 2e9, 3e9, 6e9);

        assertThat(table.toMarkdown()).contains("| append | 2 s | 3 s | 6 s | 3x | 3x QuestDB | met |");
    }

    @Test
    void aNearMissIsAMiss() {
        table.add("sum", Unit.NANOSECONDS, new Goal.Faster(1, PEERS), 10_000, 20_000, 9_999);
        table.add("size", Unit.BYTES, new Goal.Share(0.87, "DuckDB"), 87_001, 100_000);
        table.add("open", Unit.COUNT, new Goal.AtMost(10), 11);
        table.add("rate", Unit.ROWS_A_SECOND, new Goal.AtLeast(3e6, "DuckDB"), 2e6, 4e6);

        assertThat(table.toMarkdown())
                .contains(
                        "| 0.999x | 1x peer | missed |",
                        "| 0.871 | at most 0.87 | missed |",
                        "| at most 10 | missed |",
                        "| 0.5 | at least 3M rows/s | missed |");
    }

    @Test
    void aTargetIsNotJudgedWithoutItsPeers() {
        Table two = new Table("day", List.of("Varve", "DuckDB"));
        two.add("sum", Unit.NANOSECONDS, new Goal.Faster(1, PEERS), 1e8, 2e8);

        assertThat(two.toMarkdown()).contains("| sum | 100 ms | 200 ms | 2x | 1x peer | not judged |");
    }

    @Test
    void itIsWrittenAsJsonAndAsAChart(@TempDir Path folder) throws Exception {
        table.add("sum", Unit.NANOSECONDS, new Goal.Faster(1, PEERS), 100, 400, 250);

        new Report(List.of(table), Map.of("machine", "a \"small\" one")).writeTo(folder);

        assertThat(Files.readString(folder.resolve("report.json"))).containsIgnoringWhitespaces("""
            {"machine": "a \\"small\\" one", "figures": [{"table": "a <day>", "work": "sum", "unit": "nanoseconds",
             "values": {"Varve": 100.0, "DuckDB": 400.0, "QuestDB": 250.0},
             "ratio": 2.5, "target": "1x peer", "result": "met"}]}""");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(folder.resolve("chart.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("a <day>", "sum", "2.5x");
    }
}
