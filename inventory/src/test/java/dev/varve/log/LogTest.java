package dev.varve.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.disk.Disk;
import dev.varve.disk.Encoder;
import dev.varve.disk.Envelope;
import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogTest {
    private static final int RECORD_BYTES = Frame.BYTES + 8;

    private final Disk disk = new LocalDisk();
    private final LogHeader header = LogHeader.fresh(UUID.randomUUID(), 1);

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("log");
    }

    /** Records 0 and 1 are synced one by one; 2 and 3 are a group that is not. */
    private LogWriter fourRecords() {
        LogWriter log = LogWriter.create(disk, file(), Envelope.JOURNAL, header);
        for (int record = 0; record < 4; record++) {
            long end = log.append(List.of(new Encoder().int32(record).bytes()));
            log.syncTo(record < 2 ? end : 0);
        }
        return log;
    }

    private List<Integer> read() {
        List<Integer> records = new ArrayList<>();
        try (LogReader log = LogReader.open(disk, file()).orElseThrow()) {
            if (log.header(Envelope.JOURNAL).isPresent()) {
                for (ByteBuffer payload = log.next(); payload != null; payload = log.next()) {
                    records.add(payload.getInt(0));
                }
            }
        }
        return records;
    }

    @Test
    void aFileCutAnywhereGivesItsWholeRecords() throws IOException {
        fourRecords().close();
        byte[] whole = Files.readAllBytes(file());
        for (int length = 0; length <= whole.length; length++) {
            Files.write(file(), Arrays.copyOf(whole, length));
            assertThat(read()).hasSize(Math.max(0, length - LogHeader.BYTES) / RECORD_BYTES);
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 2", "true, 4"})
    void onlyTheLastUnsealedGroupCanPassForTorn(boolean sealed, int vouchedFor) throws IOException {
        try (LogWriter log = fourRecords()) {
            if (sealed) {
                log.seal();
            }
        }
        byte[] whole = Files.readAllBytes(file());
        for (int at = 0; at < LogHeader.BYTES + 4 * RECORD_BYTES; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 16;
            Files.write(file(), damaged);
            int record = Math.floorDiv(at - LogHeader.BYTES, RECORD_BYTES);
            if (record < vouchedFor) {
                assertThatThrownBy(this::read).as("byte %d", at).hasMessageContaining(file() + " is damaged");
            } else {
                assertThat(read()).hasSize(record);
            }
        }
    }

    @Test
    void anotherFilesRecordsAreNotTakenForThisOnes() throws IOException {
        fourRecords().close();
        byte[] stale = Files.readAllBytes(file());
        LogWriter.create(disk, file(), Envelope.JOURNAL, LogHeader.fresh(header.owner(), 1))
                .close();
        Files.write(file(), Arrays.copyOfRange(stale, LogHeader.BYTES, stale.length), StandardOpenOption.APPEND);
        assertThat(read()).isEmpty();
    }

    @Test
    void resumingCutsOffWhatFollowedATornRecord() {
        fourRecords().close();
        try (LogWriter log =
                LogWriter.resume(disk, file(), header, new LogEnd(LogHeader.BYTES + 2L * RECORD_BYTES, 0, false))) {
            log.append(List.of(new Encoder().int32(9).bytes()));
        }
        assertThat(read()).containsExactly(0, 1, 9);
    }
}
