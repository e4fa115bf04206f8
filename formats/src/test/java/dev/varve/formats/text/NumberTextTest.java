package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.type.ColumnType;
import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberTextTest {
    @Test
    void decimalsRoundAsTheJdkRoundsThem() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
                    .toPlainString();
            assertThat(Double.longBitsToDouble(parse(ColumnType.FLOAT, text))).isEqualTo(Double.valueOf(text));
            assertThat(Float.intBitsToFloat((int) parse(ColumnType.REAL, text))).isEqualTo(Float.valueOf(text));
        }
    }

    @Test
    void aRealIsNotRoundedTwice() {
        assertThat(parse(ColumnType.REAL, "1.00000005960464477540")).isEqualTo(Float.floatToIntBits(Math.nextUp(1f)));
    }

    @ParameterizedTest
    @CsvSource({
        "007, 7",
        "+7, 7",
        "-7.00, -7",
        "1e+05, 100000",
        "1.25e2, 125",
        "-9223372036854775808, -9223372036854775808"
    })
    void readsWholeNumbers(String text, long value) {
        assertThat(parse(ColumnType.LONG, text)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            LONG,  9223372036854775808,  outside the range
            LONG,  18446744073709551617, outside the range
            LONG,  1e2147483647,         outside the range
            LONG,  1e-2147483647,        fraction
            LONG,  1.23457E+11,          lost digits
            LONG,  -,                    not a plain number
            SHORT, 32768,                from -32768 to 32767
            BYTE,  -1,                   from 0 to 255
            FLOAT, 98F,                  not a plain number
            FLOAT, -,                    not a plain number
            FLOAT, .,                    not a plain number
            FLOAT, 1.2.3,                not a plain number
            FLOAT, 1e999,                too large
            REAL,  1e39,                 too large
            """)
    void refusesWhatTheTypeCannotHold(ColumnType type, String text, String cause) {
        assertThatThrownBy(() -> parse(type, text)).isInstanceOf(BadText.class).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            1950101.87689, 1950101.87689
            20000000.5,    20000000.5
            1e7,           10000000.0
            0.000001,      0.000001
            1.5e-7,        1.5e-7
            2e23,          2e23
            -0.0,          -0.0
            -Infinity,     -Infinity
            """)
    void printsFloatsShortAndPlain(double value, String text) {
        assertThat(FloatText.ofFloat(value)).isEqualTo(text);
    }

    private static long parse(ColumnType type, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return WordParser.of(type, Notation.PLAIN).parse(bytes, 0, bytes.length);
    }
}
