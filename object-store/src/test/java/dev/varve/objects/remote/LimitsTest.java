package dev.varve.objects.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsTest {
    @Test
    void thePartsHoldATebibyte() {
        assertThat(IntStream.rangeClosed(1, PartedUpload.MOST_PARTS)
                        .mapToLong(PartedUpload::partBytes)
                        .sum())
                .isGreaterThanOrEqualTo(1L << 40);
        assertThat(PartedUpload.partBytes(PartedUpload.MOST_PARTS)).isEqualTo(128 << 20);
    }

    @Test
    void pausesDoubleUpToALimit() {
        assertThat(IntStream.of(1, 2, 3, 7, 8, 1_000).mapToLong(Requests::pauseMillis))
                .containsExactly(100L, 200L, 400L, 6_400L, 10_000L, 10_000L);
    }
}
