package dev.varve.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every codec must do. */
class CodecTest {
    static Stream<Codec> codecs() {
        return Stream.of("qipc 0", "gzip 0", "gzip 9", "snappy 0", "lz4 0", "lz4hc 1", "lz4hc 12", "zstd -7", "zstd 19")
                .map(text -> text.split(" ", -1))
                .map(parts -> Codec.named(parts[0], Integer.parseInt(parts[1])));
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void anyBytesComeBack(Codec codec) {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            byte[] plain = new byte[round < 20 ? round + 1 : 1 + random.nextInt(20_000)];
            int alphabet = 1 << random.nextInt(9);
            for (int i = 0; i < plain.length; i++) {
                plain[i] = i > 0 && random.nextInt(3) == 0 ? plain[i - 1] : (byte) random.nextInt(alphabet);
            }
            byte[] stored = new byte[Codec.roomFor(plain.length)];
            int size = codec.compress(plain, plain.length, stored);
            byte[] shifted = new byte[size + 3];
            System.arraycopy(stored, 0, shifted, 3, size);
            byte[] back = new byte[plain.length];
            codec.expand(shifted, 3, size, back, back.length);
            assertThat(back).isEqualTo(plain);
        }
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void aStreamThatIsCutShortIsRefused(Codec codec) {
        byte[] plain = "tick tock ".repeat(500).getBytes(UTF_8);
        byte[] stored = new byte[Codec.roomFor(plain.length)];
        int size = codec.compress(plain, plain.length, stored);
        assertThatThrownBy(() -> codec.expand(stored, 0, size / 2, plain, plain.length))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
