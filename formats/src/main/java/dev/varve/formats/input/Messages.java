package dev.varve.formats.input;

import dev.varve.formats.csv.Csv;
import dev.varve.formats.encoding.TextInput;
import dev.varve.formats.ipc.IpcFile;
import dev.varve.formats.json.Json;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Target;
import dev.varve.formats.typed.Fitting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.apache.arrow.memory.BufferAllocator;

/** Reads messages, which unlike files are in memory, have a known form and are never packed. */
public record Messages(String name, Target target, ReadOptions options, BufferAllocator allocator) {
    public enum Form {
        CSV,
        JSON,
        /** A stream. */
        ARROW
    }

    private interface Opener {
        Batches open() throws IOException;
    }

    public static boolean isArrow(byte[] message) {
        return message.length >= Integer.BYTES && ByteBuffer.wrap(message).getInt() == -1;
    }

    /** The form of a message that names none. */
    public static Form formOf(byte[] message, Charset encoding) throws IOException {
        if (isArrow(message)) {
            return Form.ARROW;
        }
        return Json.starts(TextInput.asUtf8(new ByteArrayInputStream(message), encoding)
                        .readNBytes(1024))
                ? Form.JSON
                : Form.CSV;
    }

    /** A reader's complaint, without its advice to use a flag that a message cannot have. */
    public static String withoutFlags(String complaint) {
        return complaint.replaceAll("; [^;']*--[a-z][^;]*", "");
    }

    /** A batch of Arrow is refused if it expands to more than {@code mostBytes}. */
    public TableRows one(Form form, byte[] message, long mostBytes) {
        InputStream in = new ByteArrayInputStream(message);
        return rows(() -> switch (form) {
            case CSV ->
                Csv.read(name, TextInput.asUtf8(in, options.encoding()), target, options, OnBadRow.FAIL, allocator);
            case JSON ->
                Json.read(name, TextInput.asUtf8(in, options.encoding()), target, options, OnBadRow.FAIL, allocator);
            case ARROW ->
                new Fitting(IpcFile.ofMessage(name, message, mostBytes, allocator), target, options, allocator);
        });
    }

    /** Each is {@linkplain Json#isOneRow one row}. */
    public TableRows jsonRows(List<byte[]> messages) {
        return rows(() -> Json.readRows(name, messages, target, options, allocator));
    }

    private TableRows rows(Opener opener) {
        Sources only = new Sources() {
            private boolean opened;

            @Override
            public Optional<Batches> next() throws IOException {
                boolean first = !opened;
                opened = true;
                return first ? Optional.of(opener.open()) : Optional.empty();
            }

            @Override
            public String current() {
                return name;
            }

            @Override
            public void close() {}
        };
        return new TableRows(only, target, null, TableRows.Recall.EVERY_BATCH, allocator);
    }
}
