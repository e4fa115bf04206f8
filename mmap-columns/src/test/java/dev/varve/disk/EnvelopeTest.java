package dev.varve.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.fault.Fault;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvelopeTest {
    private static final Path FILE = Path.of("some.file");

    @ParameterizedTest
    @CsvSource({"0, true, FORMAT_TOO_OLD", "2, true, FORMAT_TOO_NEW", "2, false, CORRUPT"})
    void damageTooOldAndTooNewAreThreeErrors(int version, boolean resealed, Fault.Kind kind) {
        ByteBuffer sealed = Envelope.STAMP.seal(out -> out.text("body"));
        assertThat(Envelope.STAMP.open(FILE, sealed).text()).isEqualTo("body");
        sealed.putInt(Long.BYTES, version);
        if (resealed) {
            int end = sealed.limit() - Integer.BYTES;
            sealed.putInt(end, Envelope.checksum(sealed.slice(0, end)));
        }
        assertThatThrownBy(() -> Envelope.STAMP.open(FILE, sealed))
                .isInstanceOfSatisfying(
                        Fault.class, fault -> assertThat(fault.kind()).isEqualTo(kind))
                .hasMessageContaining("some.file");
    }
}
