package dev.varve.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.fault.Fault;
import dev.varve.memory.Arena;
import dev.varve.scan.BytesTest;
import dev.varve.scan.Condition;
import dev.varve.scan.Ranges;
import dev.varve.scan.Scan;
import dev.varve.scan.Selection;
import dev.varve.sort.Sort;
import dev.varve.sort.SortKey;
import dev.varve.type.ColumnType;
import dev.varve.vector.Bytes;
import dev.varve.vector.Column;
import dev.varve.vector.Interner;
import dev.varve.vector.LiveRows;
import dev.varve.vector.Stats;
import dev.varve.vector.TestRows;
import dev.varve.vector.Vec;
import dev.varve.work.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.SmallIntVector;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegmentTest {
    private static final Column SYM = new Column(0, "sym", ColumnType.SYMBOL);
    private static final Column TIME = new Column(1, "time", ColumnType.TIMESTAMP);
    private static final Column ORDER = new Column(2, "order id", ColumnType.LONG);
    private static final Column NOTE = new Column(3, "note", ColumnType.STRING);
    private static final List<Column> COLUMNS = List.of(SYM, TIME, ORDER, NOTE);
    private static final Shape PARTED = new Shape(COLUMNS, List.of(SYM, TIME), TIME, Set.of(ORDER, NOTE));
    private static final int MANY = 4 * Vec.MAX_ROWS;

    private final Disk disk = new LocalDisk();
    private final Arena arena = new Arena();

    @TempDir
    Path folder;

    @AfterEach
    void free() {
        arena.close();
    }

    /** Row {@code n} has time {@code n}, and one of 200 symbols or none. */
    private Summary write(Path into, Shape shape, int count) {
        List<List<Object>> rows = LongStream.range(0, count)
                .mapToObj(n ->
                        Arrays.<Object>asList(n % 201 == 3 ? null : "s" + n % 201 % 200, n, Bytes.mix(n), "note " + n))
                .toList();
        Sort sorted = new Sort(
                LiveRows.all(TestRows.of(COLUMNS, rows, arena)),
                COLUMNS,
                SortKey.ascending(shape.sortedBy()),
                arena,
                Workers.ALL_CORES);
        return new SegmentWriter(disk, into, new SegmentId(UUID.randomUUID(), 7), shape, null, Durability.SYNCED)
                .write(sorted, Workers.ALL_CORES);
    }

    @Test
    void arrowsOwnReaderReadsAColumnFile() throws IOException {
        Summary summary = write(folder, PARTED, 70_000);
        assertThat(summary)
                .extracting(Summary::rows, Summary::minTime, Summary::maxTime)
                .containsExactly(70_000, 0L, 69_999L);
        List<Object> read = new ArrayList<>();
        try (BufferAllocator allocator = new RootAllocator();
                ArrowFileReader reader =
                        new ArrowFileReader(Files.newByteChannel(folder.resolve("0-sym.arrow")), allocator)) {
            while (reader.loadNextBatch()) {
                SmallIntVector codes =
                        (SmallIntVector) reader.getVectorSchemaRoot().getVector("sym");
                for (int row = 0; row < codes.getValueCount(); row++) {
                    read.add(
                            codes.isNull(row)
                                    ? null
                                    : reader.lookup(0)
                                            .getVector()
                                            .getObject(codes.get(row))
                                            .toString());
                }
            }
            assertThat(reader.getVectorSchemaRoot().getSchema().getCustomMetadata())
                    .containsEntry("varve.format", "1");
        }
        assertThat(read)
                .hasSize(70_000)
                .startsWith((Object) null)
                .endsWith("s99")
                .isSortedAccordingTo(Comparator.nullsFirst(Comparator.comparing(String::valueOf)));
    }

    @Test
    void aFileLargerThanAWindowIsMappedInSeveral() {
        Summary summary = write(folder, new Shape(COLUMNS, List.of(), null, Set.of()), MANY);
        AtomicInteger mappings = new AtomicInteger();
        try (SegmentRows segment =
                new SegmentRows(new Segment(new LocalBody(disk, folder, summary, mappings, 1_100_000), mappings))) {
            assertThat(TestRows.read(LiveRows.all(segment), List.of(TIME))
                            .equals(LongStream.range(0, MANY).mapToObj(List::of).toList()))
                    .isTrue();
            assertThat(segment.block(TIME, 0).values().isReadOnly()).isTrue();
            assertThat(mappings).hasValue(2);
        }
        assertThat(mappings).hasValue(0);
    }

    @Test
    void everyFlippedBitAndEveryCutIsFoundAndNamed() throws IOException {
        Summary summary = write(folder, new Shape(COLUMNS, List.of(SYM), TIME, Set.of(ORDER)), 1000);
        assertThat(LocalBody.verify(disk, folder, summary)).isEmpty();
        assertThat(disk.list(folder))
                .containsExactlyInAnyOrder(
                        "segment.meta",
                        "0-sym.arrow",
                        "0-sym.runs",
                        "1-time.arrow",
                        "2-order_id.arrow",
                        "2-order_id.bloom",
                        "3-note.arrow");
        for (String name : disk.list(folder)) {
            Path file = folder.resolve(name);
            byte[] good = Files.readAllBytes(file);
            List<byte[]> damaged = new ArrayList<>(
                    List.of(new byte[0], Arrays.copyOf(good, good.length - 1), Arrays.copyOf(good, good.length + 1)));
            for (int at = good.length - 1; at >= 0; at -= 1 + good.length / 40) {
                damaged.add(good.clone());
                damaged.get(damaged.size() - 1)[at] ^= 1;
            }
            for (byte[] bytes : damaged) {
                Files.write(file, bytes);
                assertThat(LocalBody.verify(disk, folder, summary))
                        .singleElement()
                        .satisfies(fault -> {
                            assertThat(fault.kind()).isEqualTo(Fault.Kind.CORRUPT);
                            assertThat(fault).hasMessageContaining(name);
                        });
            }
            Files.write(file, good);
        }
    }

    @Test
    void aBlockIsCheckedBeforeItsValuesAreUsed() throws IOException {
        Summary summary = write(folder, PARTED, 70_000);
        byte[] bytes = Files.readAllBytes(folder.resolve("1-time.arrow"));
        bytes[10_000] ^= 1;
        Files.write(folder.resolve("1-time.arrow"), bytes);
        try (SegmentRows segment = Segment.open(disk, folder, summary)) {
            assertThat(segment.block(TIME, 1).rows()).isEqualTo(70_000 - Vec.MAX_ROWS);
            assertThatThrownBy(() -> segment.block(TIME, 0)).hasMessageContainingAll("1-time.arrow", "checksum");
        }
    }

    @Test
    void thePartedIndexAndTimeOrderGiveASpanWithoutReadingValues() {
        try (SegmentRows segment = Segment.open(disk, folder, write(folder, PARTED, MANY))) {
            assertThat(segment.arrangement().runs().count()).isEqualTo(200);
            assertThat(segment.arrangement().timeAscends()).isTrue();
            Scan scan = new Scan(
                    LiveRows.all(segment),
                    new Condition.All(List.of(is(SYM, "s5"), new Condition.InRanges(TIME, Ranges.of(206, 608)))),
                    TIME);
            assertThat(scan.candidates()).hasSize(1);
            Selection selection = new Selection();
            scan.select(scan.candidates()[0], selection);
            assertThat(selection.hasSpans()).isTrue();
            Vec times = segment.block(TIME, scan.candidates()[0]);
            assertThat(IntStream.range(selection.from(0), selection.to(0)).mapToLong(times::integer))
                    .containsExactly(206L, 407L, 608L);
        }
    }

    @Test
    void aSortedColumnIsSearched() {
        try (SegmentRows segment =
                Segment.open(disk, folder, write(folder, new Shape(COLUMNS, List.of(ORDER), TIME, Set.of()), MANY))) {
            assertThat(segment.arrangement().runs()).isNull();
            assertThat(segment.arrangement().timeAscends()).isFalse();
            Scan scan = new Scan(
                    LiveRows.all(segment), new Condition.InRanges(ORDER, Ranges.of(Bytes.mix(9), Bytes.mix(9))), TIME);
            Selection selection = new Selection();
            assertThat(scan.candidates()).hasSize(1);
            scan.select(scan.candidates()[0], selection);
            assertThat(selection.hasSpans()).isTrue();
            assertThat(segment.block(TIME, scan.candidates()[0]).integer(selection.from(0)))
                    .isEqualTo(9);
        }
    }

    @Test
    void bloomFiltersRuleOutNearlyAllBlocksThatLackAValue() {
        try (SegmentRows segment = Segment.open(disk, folder, write(folder, PARTED, MANY))) {
            int candidates = 0;
            for (long n = 0; n < 500; n++) {
                for (Condition one : List.of(
                        new Condition.InRanges(ORDER, Ranges.of(Bytes.mix(n), Bytes.mix(n))), is(NOTE, "note " + n))) {
                    int[] blocks = new Scan(LiveRows.all(segment), one, TIME).candidates();
                    assertThat(blocks).isNotEmpty();
                    candidates += blocks.length;
                }
            }
            assertThat(candidates).isBetween(1000, 1040);
        }
    }

    @Test
    void theCacheBoundsItsMappingsAndNeverUnmapsWhatIsHeld() throws IOException {
        Map<Path, Summary> segments = new LinkedHashMap<>();
        for (int i = 0; i < 10; i++) {
            Path path = Files.createDirectory(folder.resolve("s" + i));
            segments.put(path, write(path, PARTED, 10));
        }
        try (SegmentCache cache = new SegmentCache(20);
                SegmentRows held = acquire(cache, folder.resolve("s0"), segments.get(folder.resolve("s0")))) {
            Vec times = held.block(TIME, 0);
            for (List<Column> columns : List.of(List.of(TIME), COLUMNS)) {
                segments.forEach((path, summary) -> {
                    try (SegmentRows segment = acquire(cache, path, summary)) {
                        assertThat(segment.block(columns, 0)[0].rows()).isEqualTo(10);
                        assertThat(cache.mappings()).isLessThanOrEqualTo(20 + COLUMNS.size());
                    }
                });
            }
            assertThat(Stats.of(times)).isEqualTo(new Stats(0, 0, 9));
        }
    }

    private Condition is(Column column, String text) {
        Vec value = TestRows.vec(ColumnType.STRING, List.of(text), arena);
        Interner set = new Interner(arena);
        set.code(value.bytes(), 0, value.length(0));
        return new Condition.Matches(column, new BytesTest.OneOf(set));
    }

    private SegmentRows acquire(SegmentCache cache, Path path, Summary summary) {
        return cache.acquire(path, mappings -> new LocalBody(disk, path, summary, mappings));
    }
}
