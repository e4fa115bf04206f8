package dev.varve.segment;

import dev.varve.codec.Codec;
import dev.varve.disk.Envelope;
import dev.varve.disk.Folders;
import dev.varve.memory.Buffer;
import dev.varve.packing.PackedBlocks;
import dev.varve.vector.Column;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.List;

/** One column's file, being written. Extent 0 is its header, 1 its dictionary or nothing, and then come its blocks. */
sealed interface ColumnFile permits ArrowColumnFile, ColumnFile.Packed {
    int DICTIONARY_EXTENT = 1;
    int FIRST_BLOCK_EXTENT = 2;

    static String name(Column column, String extension) {
        return column.id() + "-" + Folders.label(column.name()) + "." + extension;
    }

    /** The header of each of a column's files that is in a format of Varve's own. */
    static ByteBuffer header(SegmentId segment, Column column) {
        return Envelope.COLUMN.seal(out -> {
            segment.encode(out);
            out.int64(column.id());
        });
    }

    void block(Vec vec);

    FileMap end();

    /** A file of {@link PackedBlocks}. The dictionary is a block of strings. */
    record Packed(ExtentWriter file, Codec codec, Buffer scratch) implements ColumnFile {
        /** Takes an empty vector of the column, for its dictionary. */
        Packed begin(SegmentId segment, Column column, Vec empty) {
            file.extent(List.of(header(segment, column)));
            if (empty.isCoded()) {
                block(empty.dictionary());
            } else {
                file.extent(List.of());
            }
            return this;
        }

        @Override
        public void block(Vec vec) {
            file.extent(List.of(PackedBlocks.pack(vec, codec, scratch)));
        }

        @Override
        public FileMap end() {
            return file.end();
        }
    }
}
