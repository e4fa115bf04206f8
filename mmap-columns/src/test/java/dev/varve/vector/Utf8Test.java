package dev.varve.vector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Utf8Test {
    @Test
    void agreesWithTheJdkOnWhatIsValid() {
        int[] edges = {
            0, 'a', 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xE0, 0xED, 0xEF, 0xF0, 0xF4, 0xF5, 0xFF
        };
        Random random = new Random(1);
        int valid = 0;
        for (int trial = 0; trial < 50_000; trial++) {
            ByteBuffer bytes =
                    ByteBuffer.allocate(random.nextInt(10) + random.nextInt(5)).order(ByteOrder.LITTLE_ENDIAN);
            int plain = random.nextInt(10);
            for (int i = 0; i < bytes.limit(); i++) {
                bytes.put(i, (byte) (i < plain ? 'x' : edges[random.nextInt(edges.length)]));
            }
            boolean expected = decodes(bytes.duplicate());
            assertThat(Utf8.isValid(bytes, 0, bytes.limit()))
                    .as(HexFormat.of().formatHex(bytes.array()))
                    .isEqualTo(expected);
            valid += expected ? 1 : 0;
        }
        assertThat(valid).isBetween(10_000, 40_000);
    }

    private static boolean decodes(ByteBuffer bytes) {
        try {
            UTF_8.newDecoder().decode(bytes);
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
