package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Utf8Test {
    @Test
    void agreesWithTheJdkOnBytesAtEveryBound() {
        byte[] bounds = HexFormat.of().parseHex("7f808f909fa0bfc0c1c2dfe0e1edeff0f1f4f5ff");
        Random random = new Random(1);
        for (int round = 0; round < 200_000; round++) {
            byte[] text = new byte[24];
            Arrays.fill(text, (byte) 'a');
            int start = random.nextInt(20);
            for (int at = start + random.nextInt(4); at >= start; at--) {
                text[at] = bounds[random.nextInt(bounds.length)];
            }
            int end = random.nextInt(start, text.length + 1);
            String decoded = new String(text, 0, end, UTF_8);
            boolean valid = Arrays.equals(decoded.getBytes(UTF_8), Arrays.copyOf(text, end));
            assertThat(Utf8.codePoints(text, 0, end))
                    .isEqualTo(valid ? decoded.codePointCount(0, decoded.length()) : -1);
        }
    }
}
