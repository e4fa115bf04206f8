package dev.varve.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OneRowTest {
    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"a\": 1}", "{\"a\": \"]\"}\r\n", "[1]", "[1, \"}\"] \t"})
    void aFlatObjectOrArrayIsOneRow(String message) {
        assertThat(Json.isOneRow(message.getBytes(UTF_8))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "{",
                "[]",
                "{]",
                "[1}",
                " {}",
                "{}{}",
                "{}\n{}",
                "[1]]",
                "[[1]]",
                "[{}]",
                "{\"a\": [1]}",
                "{} x",
                "1"
            })
    void anythingElseIsReadAlone(String message) {
        assertThat(Json.isOneRow(message.getBytes(UTF_8))).isFalse();
    }
}
