package dev.varve.pipeline;

import static java.util.Objects.requireNonNull;

import dev.varve.vector.Vec;
import dev.varve.vector.VecBuilder;
import org.jspecify.annotations.Nullable;

/** The next row of one of several stages that are being merged. */
public final class Cursor {
    private final Blocks blocks;
    private final int part;
    private @Nullable Block block;
    private long blocksRead;
    private int row;

    Cursor(Blocks blocks, int part) {
        this.blocks = blocks;
        this.part = part;
    }

    public Vec vec(int column) {
        return block().vecs()[column];
    }

    public int row() {
        return row;
    }

    public boolean isNull(int column) {
        return vec(column).isNull(row);
    }

    public int compare(int column, Cursor other) {
        return vec(column).compare(row, other.vec(column), other.row);
    }

    public void copy(int column, VecBuilder into) {
        into.append(vec(column), row, row + 1);
    }

    int part() {
        return part;
    }

    long blocksRead() {
        return blocksRead;
    }

    Block block() {
        return requireNonNull(block);
    }

    /** To a later row of its block, or from that block's end to the next. False if there is none. */
    boolean moveTo(int next) {
        row = next;
        if (block == null || row == block.rows()) {
            dropBlock();
            block = blocks.next();
            blocksRead++;
            row = 0;
        }
        return block != null;
    }

    void close() {
        try (blocks) {
            dropBlock();
        }
    }

    private void dropBlock() {
        if (block != null) {
            block.close();
            block = null;
        }
    }
}
