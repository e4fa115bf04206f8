package dev.varve.vector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.memory.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InternerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 20})
    void textsThatLieEndToEndAreNumberedByFirstAppearance(int longest) {
        Random random = new Random(longest);
        Map<String, Integer> expected = new HashMap<>();
        try (Arena arena = new Arena()) {
            Interner interner = new Interner(arena);
            for (int count : new int[] {1, 2, 9, Chunk.ROWS, Chunk.ROWS, 3}) {
                StringBuilder all = new StringBuilder("pad");
                int[] ends = new int[count];
                int[] codes = new int[count];
                for (int i = 0; i < count; i++) {
                    // A zero byte must not pass for the end of a text.
                    String text = random.ints(1 + random.nextInt(longest), 0, 3)
                            .mapToObj(Character::toString)
                            .collect(joining());
                    ends[i] = all.append(text).length();
                    expected.putIfAbsent(text, expected.size());
                    codes[i] = expected.get(text);
                }
                interner.codeAll(
                        ByteBuffer.wrap(all.toString().getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN), 3, ends, count);
                assertThat(ends).isEqualTo(codes);
            }
            assertThat(interner.size()).isEqualTo(expected.size());
        }
    }
}
