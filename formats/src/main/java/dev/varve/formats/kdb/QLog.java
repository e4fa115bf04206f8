package dev.varve.formats.kdb;

import dev.varve.disk.Disk;
import dev.varve.fault.Fault;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Optional;

/**
 * A tickerplant's log, read a record at a time as far as it had been written when it was opened. It holds no file open.
 */
public final class QLog {
    private final Cursor in;

    public QLog(Disk disk, Path file) {
        if (!Logs.isLog(disk, file)) {
            throw Fault.input(file + " is not a tickerplant log");
        }
        in = new Cursor(disk, file).seek(Logs.FIRST_RECORD);
    }

    /** The last date in a file's name. */
    public static Optional<LocalDate> dateOf(Path file) {
        return Optional.ofNullable(Logs.dateInName(file));
    }

    /** After the last record, those of a torn one. */
    public long bytesLeft() {
        return in.remaining();
    }

    /** Empty at the end, or at a record that is cut short. */
    public Optional<QMessage> next() {
        long start = in.position();
        try {
            Serial.skip(in);
        } catch (Cursor.CutShort torn) {
            in.seek(start);
            return Optional.empty();
        } catch (Fault damage) {
            in.seek(start);
            throw damage;
        }
        long length = in.position() - start;
        byte[] record = in.seek(start).bytes(length);
        Serial.normalise(in.name() + ", record at byte " + start + ",", record, ByteOrder.LITTLE_ENDIAN);
        return Optional.of(new QMessage(QMessage.Kind.ASYNC, QMessage.Packing.PLAIN, record));
    }
}
