package dev.varve.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the codec to messages that kdb+ compressed, where those are at hand. */
class QipcTest {
    private static final Path SAMPLES = Path.of(System.getProperty("varve.checkout", "."), "../shared/data/kdb");
    private static final int HEADER_BYTES = 8;

    @Test
    void literalsAndMatchesAreLaidOutAsDescribed() {
        byte[] plain = {1, 2, 3, 1, 2, 3, 1, 2, 3, 9};
        byte[] stored = new byte[Codec.roomFor(plain.length)];
        int size = new Qipc().compress(plain, plain.length, stored);
        assertThat(Arrays.copyOf(stored, size)).containsExactly(0b1000, 1, 2, 3, 1 ^ 2, 6 - 2, 9);
    }

    @ParameterizedTest
    @CsvSource({
        "TeaEngineering+aiokdb/ipc-compressed.tsv, 8",
        "michaelwittig+node-q/ipc-compressed.tsv, 8",
        "sv+kdbgo/ipc-compressed.tsv, 8",
        "exxeleron+qJava/src/test/resources/QCompressedExpressions.out, 0",
        "exxeleron+qPython/tests/QCompressedExpressions3.out, 0"
    })
    void expandingAndCompressingAgainGivesTheVeryBytes(String file, int header) throws IOException {
        assumeTrue(Files.exists(SAMPLES.resolve(file)), "the public samples are not here");
        List<byte[]> messages = Files.readAllLines(SAMPLES.resolve(file)).stream()
                .map(line -> line.substring(line.lastIndexOf('\t') + 1).strip())
                .filter(hex -> hex.matches("\\p{XDigit}{24,}"))
                .map(HexFormat.of()::parseHex)
                .toList();
        assertThat(messages).isNotEmpty().allSatisfy(message -> {
            int length = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getInt(header) - HEADER_BYTES;
            byte[] tokens = Arrays.copyOfRange(message, header + Integer.BYTES, message.length);
            byte[] plain = new byte[length];
            new Qipc().expand(tokens, 0, tokens.length, plain, length);
            byte[] again = new byte[Codec.roomFor(length)];
            int size = new Qipc().compress(plain, length, again);
            assertThat(Arrays.copyOf(again, size)).isEqualTo(tokens);
        });
    }
}
