package dev.varve.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BytesTest {
    @Test
    void aStreamThatTricklesIsNotCopiedForEveryRead() throws IOException {
        byte[] all = new byte[1 << 20];
        new Random(1).nextBytes(all);
        InputStream trickle = new ByteArrayInputStream(all) {
            @Override
            public synchronized int read(byte[] into, int from, int most) {
                return super.read(into, from, Math.min(most, 1000));
            }
        };
        Bytes bytes = new Bytes();
        int copies = 0;
        for (byte[] last = bytes.array(); bytes.readFrom(trickle, all.length); last = bytes.array()) {
            copies += bytes.array() == last ? 0 : 1;
        }
        assertThat(copies).isLessThan(5);
        assertThat(Arrays.copyOf(bytes.array(), bytes.size())).isEqualTo(all);
    }
}
