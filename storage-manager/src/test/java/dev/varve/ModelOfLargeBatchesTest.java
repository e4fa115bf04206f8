package dev.varve;

import dev.varve.type.ColumnType;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelOfLargeBatchesTest extends ModelTest {
    private static final List<ColumnType> FEW_TYPES =
            List.of(ColumnType.SYMBOL, ColumnType.INT, ColumnType.FLOAT, ColumnType.STRING);

    static IntStream fewSeeds() {
        return seeds().filter(seed -> seed % 6 == 0);
    }

    /** Segments of several blocks, and a memory limit that makes sorts spill and keys take several passes. */
    @ParameterizedTest
    @MethodSource("fewSeeds")
    void inLittleMemory(int seed) throws IOException {
        run(seed, FEW_TYPES, 12, 110_000, 3);
    }
}
