package dev.varve.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmountsTest {
    @ParameterizedTest
    @CsvSource({"999, 999 B", "1000, 1.0 kB", "999949, 999.9 kB", "999951, 1.0 MB", "9223372036854775807, 9.2 EB"})
    void aSizeTakesTheUnitThatItRoundsTo(long bytes, String text) {
        assertThat(Amounts.size(bytes)).isEqualTo(text);
    }
}
