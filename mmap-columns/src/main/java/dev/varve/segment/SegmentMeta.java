package dev.varve.segment;

import dev.varve.disk.Decoder;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.fault.Fault;
import dev.varve.type.ColumnType;
import dev.varve.vector.Stats;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a segment says of itself, inside an {@link Envelope}: its {@code segment.meta}, or a part of its object.
 *
 * <pre>
 * meta    = database (uuid) | segment (int64) | format (text) | blocks in a Parquet row group (int32)
 *           | list(first row of each block, then the row count: int32)
 *           | list(sort column id: int32) | time ascends (flag) | optional(file) of the runs | list(column)
 * column  = id (int32) | type (text) | file | list(nulls: int32 | min: int64 | max: int64) | optional(file) of filters
 * file    = name (text) | list(start of extent: int64 | length: int32 | CRC32C: int32)
 * </pre>
 */
public record SegmentMeta(
        SegmentId id,
        String format,
        int groupBlocks,
        List<Integer> blockStarts,
        List<Integer> sortedBy,
        boolean timeAscends,
        @Nullable FileMap runs,
        List<StoredColumn> columns) {
    static final String FILE_NAME = "segment.meta";

    public record StoredColumn(
            int id,
            ColumnType type,
            FileMap values,
            List<Stats> stats,
            @Nullable FileMap filters) {}

    List<FileMap> files() {
        return Stream.concat(
                        Stream.ofNullable(runs),
                        columns.stream()
                                .flatMap(c -> Stream.concat(Stream.of(c.values()), Stream.ofNullable(c.filters()))))
                .toList();
    }

    /** The checksum that ends the envelope. */
    static int checksum(ByteBuffer sealed) {
        return sealed.getInt(sealed.limit() - Integer.BYTES);
    }

    public ByteBuffer encode() {
        return Envelope.SEGMENT.seal(out -> {
            id.encode(out);
            out.text(format).int32(groupBlocks);
            out.list(blockStarts, out::int32).list(sortedBy, out::int32).flag(timeAscends);
            encode(out, runs);
            out.list(columns, column -> {
                out.int32(column.id()).text(column.type().qName());
                column.values().encode(out);
                out.list(
                        column.stats(), s -> out.int32(s.nulls()).int64(s.min()).int64(s.max()));
                encode(out, column.filters());
            });
        });
    }

    /** {@code checksum} is the one that the catalog has for the segment. */
    public static SegmentMeta decode(Object file, ByteBuffer sealed, int checksum) {
        Decoder in = Envelope.SEGMENT.open(file, sealed);
        SegmentId id = new SegmentId(in.uuid(), in.int64());
        if (checksum(sealed) != checksum) {
            throw Fault.corrupt(
                    file, "it describes segment " + id + ", which is not the one that the catalog lists here");
        }
        return new SegmentMeta(
                id,
                in.text(),
                in.int32(),
                in.list(in::int32),
                in.list(in::int32),
                in.flag(),
                optionalFile(in),
                in.list(() -> new StoredColumn(
                        in.int32(),
                        in.type(),
                        FileMap.decode(in),
                        in.list(() -> new Stats(in.int32(), in.int64(), in.int64())),
                        optionalFile(in))));
    }

    private static void encode(Encoder out, @Nullable FileMap file) {
        out.flag(file != null);
        if (file != null) {
            file.encode(out);
        }
    }

    private static @Nullable FileMap optionalFile(Decoder in) {
        return in.flag() ? FileMap.decode(in) : null;
    }
}
