package dev.varve.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecyclerTest {
    private static final int BLOCK = 64 << 10;

    private final Recycler recycler = new Recycler(4 * BLOCK);

    @Test
    void aBlockComesBackWholeAndOnlyOnce() {
        ByteBuffer first = recycler.allocate(BLOCK);
        recycler.free(first.position(8).limit(16).order(ByteOrder.BIG_ENDIAN));
        ByteBuffer larger = recycler.allocate(BLOCK + 8);
        ByteBuffer again = recycler.allocate(BLOCK);
        ByteBuffer another = recycler.allocate(BLOCK);
        assertThat(again).isSameAs(first).isNotSameAs(another);
        assertThat(again.remaining()).isEqualTo(BLOCK);
        assertThat(again.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
        List.of(larger, again, another).forEach(Native::free);
    }

    @Test
    void itKeepsTheNewestUpToItsLimit() {
        List<ByteBuffer> blocks =
                Stream.generate(() -> recycler.allocate(BLOCK)).limit(6).toList();
        blocks.forEach(recycler::free);
        assertThat(recycler.bytes()).isEqualTo(4 * BLOCK);
        for (int i = 5; i > 1; i--) {
            ByteBuffer block = recycler.allocate(BLOCK);
            assertThat(block).isSameAs(blocks.get(i));
            Native.free(block);
        }
    }

    @Test
    void smallAndHugeBlocksAreNotKept() {
        recycler.free(recycler.allocate(BLOCK - 8));
        recycler.free(recycler.allocate(BLOCK + 8));
        assertThat(recycler.bytes()).isZero();
    }
}
