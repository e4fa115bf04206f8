package dev.varve.jmh;

import dev.varve.catalog.Version;
import dev.varve.disk.Disk;
import dev.varve.disk.LocalDisk;
import dev.varve.journal.Entry;
import dev.varve.journal.Journal;
import dev.varve.journal.JournalReader;
import dev.varve.memory.Arena;
import dev.varve.spec.JournalSync;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** The journal alone, with entries of one block of trades. */
public class JournalBenchmark extends Subject {
    private static final int REPLAYED_ENTRIES = 16;
    private static final Disk DISK = new LocalDisk();
    private static final Version EMPTY = Version.of(new UUID(1, 1), 0, List.of());

    @Param("65536")
    public int rows;

    private List<Entry.Part> parts;

    @Setup
    public void prepare() {
        parts = List.of(new Entry.Part(0, Ticks.TABLE, new Ticks(rows).rows(0, rows, own(new Arena()))));
    }

    /** A journal that starts again, untimed, before it takes much of the disk. */
    public static class Growing extends Fixture {
        @Param({"FSYNC", "OS"})
        public JournalSync sync;

        private Scratch scratch;
        private Journal journal;
        private long written;

        @Setup
        public void prepare() throws IOException {
            open();
            own(this::discard);
        }

        @Setup(Level.Invocation)
        public void startAgainIfFull() throws IOException {
            if (written >= Scratch.MOST_BYTES) {
                discard();
                open();
            }
        }

        private void open() throws IOException {
            scratch = Scratch.create();
            journal = journalIn(scratch.folder(), sync);
            written = 0;
        }

        private void discard() {
            journal.close();
            scratch.close();
        }
    }

    /** A journal as a writer left it. */
    public static class Written extends Fixture {
        private Path folder;

        @Setup
        public void write(JournalBenchmark entries) throws IOException {
            folder = own(Scratch.create()).folder();
            try (Journal journal = journalIn(folder, JournalSync.OS)) {
                for (int i = 0; i < REPLAYED_ENTRIES; i++) {
                    entries.appendTo(journal);
                }
                journal.seal();
            }
        }
    }

    @Benchmark
    public void write(Growing growing) {
        growing.written = appendTo(growing.journal);
    }

    @Benchmark
    @OperationsPerInvocation(REPLAYED_ENTRIES)
    public void replay(Written written, Blackhole sink) {
        JournalReader reader = new JournalReader(DISK, written.folder, EMPTY);
        reader.readOn(sink::consume);
        require(reader.position() == REPLAYED_ENTRIES, "every entry is replayed");
    }

    /** Returns the size of the file. */
    private long appendTo(Journal journal) {
        Journal.Receipt receipt = journal.append(Ticks.OPEN, Entry.body(Entry.Kind.ROWS, Map.of(), parts));
        receipt.awaitDurable();
        return receipt.offset();
    }

    private static Journal journalIn(Path folder, JournalSync sync) {
        JournalReader reader = new JournalReader(DISK, folder, EMPTY);
        reader.readOn(entry -> {});
        return new Journal(reader, sync, start -> {});
    }
}
