package dev.varve.change;

import dev.varve.memory.Arena;
import dev.varve.scan.Selection;
import dev.varve.schema.Table;
import dev.varve.vector.MemoryTable;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What comes of a load or a delete, which has its place in the order before it is known. One thread makes it. */
public final class Ruling {
    /** Followers of a delete that takes more rows than this are told only that the table has changed. */
    private static final long MOST_BYTES = 16 << 20;

    /** What it counts for in a mailbox, since its size is not known when it is sent. */
    private static final long USUAL_BYTES = 256 << 10;

    private final Table table;
    private final Arena arena = new Arena();
    private final CompletableFuture<List<Delta>> outcome = new CompletableFuture<>();
    private @Nullable MemoryTable deleted;
    private boolean made;

    /** {@code listsRows} if it is a delete that somebody follows. */
    public Ruling(Table table, boolean listsRows) {
        this.table = table;
        this.deleted = listsRows ? new MemoryTable(table.columns(), null, arena) : null;
    }

    public Table table() {
        return table;
    }

    public Notice notice() {
        arena.retain();
        return new Notice(arena, USUAL_BYTES, outcome::join);
    }

    /** For one who starts to follow meanwhile, and so cannot tell whether what it has read is from before or after. */
    public Notice lateNotice() {
        return Notice.of(() -> outcome.thenApply(unused -> List.of(Delta.bare(table, Delta.Kind.RESET)))
                .join());
    }

    /** Notes some rows of a block that are to be deleted. */
    public void deletes(Rows rows, int block, Selection chosen) {
        MemoryTable listed = deleted;
        if (listed != null) {
            Vec[] vecs = rows.block(table.columns(), block);
            for (int i = 0; i < chosen.count() && deleted != null; i++) {
                listed.append(vecs, chosen.rows()[i], chosen.rows()[i] + 1);
                deleted = arena.bytes() > MOST_BYTES ? null : listed;
            }
        }
    }

    public void made() {
        made = true;
    }

    /** A change that failed may still have been committed, so it too resets its followers. */
    public void end() {
        try (arena) {
            outcome.complete(
                    !made || deleted == null
                            ? List.of(Delta.bare(table, Delta.Kind.RESET))
                            : deleted.rowCount() == 0
                                    ? List.of()
                                    : List.of(new Delta(table.withoutKeys(), Delta.Kind.DELETE, deleted.view())));
        }
    }
}
