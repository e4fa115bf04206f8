package dev.varve;

import dev.varve.type.ColumnType;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelOfSmallBatchesTest extends ModelTest {
    @ParameterizedTest
    @MethodSource("seeds")
    void ofEveryType(int seed) throws IOException {
        run(seed, List.of(ColumnType.values()), 40, 60, 8);
    }
}
