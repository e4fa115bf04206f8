package dev.varve.integration;

import static dev.varve.integration.Served.ids;
import static dev.varve.integration.Served.tide;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.Assembly;
import dev.varve.Database;
import dev.varve.cli.Main;
import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Limits that the system itself sets. */
@EnabledOnOs(OS.LINUX)
class ScarcityTest extends ServedTest {
    @Test
    void onAFileSystemThatIsReallyFullWritesFailCleanlyUntilThereIsRoom() throws Exception {
        Path small = Files.createDirectory(folder.resolve("db"));
        assumeTrue(
                new Child(folder, Map.of(), List.of("sh", "-c", "mount -t tmpfs -o size=2m tmpfs db"))
                                .finish()
                                .code()
                        == 0,
                "this user may not mount");
        try {
            Client client = served.start();
            Files.write(small.resolve("ballast"), new byte[1 << 20]);
            long batches = 0;
            Client.Reply reply = publish(client, batches);
            for (; reply.status() == 200; reply = publish(client, ++batches)) {
                if (batches % 10 == 9) {
                    assertThat(client.post("/eoi").status()).isIn(200, 503);
                }
            }

            assertThat(reply.refusal(503)).contains("No space left");
            assertThat(client.post("/eod").refusal(503)).contains("No space left");
            assertThat(client.column("tide", "id")).isEqualTo(ids(0, batches * 500));
            client.get("/health").ok();

            assertThat(new Child(folder, Map.of(), List.of("mount", "-o", "remount,size=16m", "db"))
                            .finish()
                            .code())
                    .isZero();
            publish(client, batches).ok();
            client.post("/eod").ok();
            assertThat(served.start().column("tide", "id")).isEqualTo(ids(0, (batches + 1) * 500));
            assertThat(Database.verify(Assembly.read(folder.resolve("assembly.yaml")))
                            .problems())
                    .isEmpty();
        } finally {
            served.close();
            new Child(folder, Map.of(), List.of("umount", "-l", "db")).finish();
        }
    }

    /** Varve's jars take about half of the descriptors. */
    @Test
    void manyPartitionsNeedFewDescriptors() throws Exception {
        int dates = Integer.getInteger("varve.partitions", 1_000);
        Files.writeString(folder.resolve("assembly.yaml"), Served.TABLES);
        Files.write(
                folder.resolve("rows.jsonl"),
                IntStream.range(0, dates)
                        .mapToObj(day ->
                                tide(LocalDate.of(1880, 1, 1).plusDays(day).toString(), day))
                        .toList());

        limited("load", "tide", "rows.jsonl");
        assertThat(limited("query", "tide", "--select", "sum(id)", "--format", "csv"))
                .isEqualTo("sum_id\n" + (long) dates * (dates - 1) / 2 + "\n");
        assertThat(limited("verify")).startsWith("intact");

        Folders.deleteTree(new LocalDisk(), folder.resolve("db/hdb/data/1880-01-01"));
        assertThat(Client.parse(limited("status", "--json"))
                        .at("/tables/0/earliest")
                        .asText())
                .as("from the catalog alone")
                .startsWith("1880-01-01");
    }

    private String limited(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -n 256 && exec \"$@\"", "sh"));
        command.addAll(Child.command(Child.ARROW_FLAGS, Main.class, arguments));
        return new Child(folder, Map.of(), command).finish().output();
    }

    private static Client.Reply publish(Client client, long batch) {
        return client.post(
                "/publish/tide",
                LongStream.range(batch * 500, (batch + 1) * 500)
                        .mapToObj(Served::tide)
                        .collect(joining()));
    }
}
