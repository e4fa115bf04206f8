package dev.varve;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The assembly and the rows that most tests use. */
final class Trades {
    static final Query ALL = Query.from("trade").limit(Long.MAX_VALUE);

    private Trades() {}

    static Assembly.Builder tuned(Path folder) {
        return Assembly.builder("test", folder).table("trade", Trades::columns);
    }

    static Assembly assembly(Path folder) {
        return tuned(folder).build();
    }

    static void columns(Assembly.TableBuilder table) {
        table.column("time", "timestamp")
                .column("sym", "symbol")
                .column("price", "float")
                .column("size", "long");
        table.partitionBy("time").sortBy("sym", "time");
    }

    /** A time in January 2026, such as {@code 05T10:00}. */
    static Instant at(String dayAndTime) {
        return LocalDateTime.parse("2026-01-" + dayAndTime).toInstant(ZoneOffset.UTC);
    }

    static List<Object> trade(String dayAndTime, String sym, Double price, long size) {
        return Batches.row(at(dayAndTime), sym, price, size);
    }

    /** Rows of January 5th whose sizes count up from {@code first}, a microsecond apart. */
    static List<List<Object>> numbered(long first, int count) {
        return LongStream.range(first, first + count)
                .mapToObj(n -> Batches.row(at("05T00:00").plusNanos(n * 1000), "S" + n % 7, 1.0, n))
                .toList();
    }

    static void append(Database db, List<List<Object>> rows) {
        Batches.append(db, "trade", rows);
    }

    static List<Object> sizes(Database db) {
        return Batches.read(db, ALL.select("size")).stream()
                .map(row -> row.get(0))
                .toList();
    }

    static List<Object> upTo(long count) {
        return LongStream.range(0, count).<Object>mapToObj(n -> n).toList();
    }

    static List<Long> rowsByTier(Database db) {
        return db.status().tiers().stream().map(Status.TierStatus::rows).toList();
    }

    /** The files under a folder whose names end in some way, as sorted relative paths. */
    static List<String> files(Path folder, String ending) {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.toString().endsWith(ending))
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<String> segments(Path folder) {
        return files(folder, "/segment.meta").stream()
                .map(file -> file.replace("/segment.meta", ""))
                .toList();
    }

    /** A copy of an open database's files: what a killed process leaves. */
    static Path crashImage(Path from, Path to) throws IOException {
        try (Stream<Path> all = Files.walk(from)) {
            for (Path file : all.filter(f -> !f.endsWith("writer.lock")).toList()) {
                Files.copy(file, to.resolve(from.relativize(file).toString()));
            }
        }
        return to;
    }

    static void flipBit(Path file, long offset) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[(int) offset] ^= 4;
        Files.write(file, bytes);
    }

    static void cut(Path file, long length) throws IOException {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) length));
    }
}
