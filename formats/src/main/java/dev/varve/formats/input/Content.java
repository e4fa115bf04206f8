package dev.varve.formats.input;

import dev.varve.formats.csv.Csv;
import dev.varve.formats.encoding.TextInput;
import dev.varve.formats.ipc.IpcFile;
import dev.varve.formats.json.Json;
import dev.varve.formats.parquet.foreign.ParquetFile;
import dev.varve.formats.read.Batches;
import dev.varve.formats.read.OnBadRow;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.Sample;
import dev.varve.formats.read.Target;
import dev.varve.formats.typed.Fitting;
import dev.varve.formats.typed.TypedFile;
import dev.varve.formats.typed.TypedSample;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import org.apache.arrow.memory.BufferAllocator;

/** One file of rows, open and unpacked. It is read in one of the two ways, once. */
record Content(Input input, Signature signature, InputStream stream, Contents.Seeker seeker) {
    private static final int TEXT_HEAD_BYTES = 1024;

    Batches read(Target target, ReadOptions options, OnBadRow onBadRow, BufferAllocator allocator) throws IOException {
        if (signature != Signature.TEXT) {
            return new Fitting(typed(options, allocator), target, options, allocator);
        }
        PushbackInputStream text = text(options);
        return isJson(text, options)
                ? Json.read(input.name(), text, target, options, onBadRow, allocator)
                : Csv.read(input.name(), text, target, options, onBadRow, allocator);
    }

    void sample(ReadOptions options, int mostRows, Sample sample, BufferAllocator allocator) throws IOException {
        if (signature != Signature.TEXT) {
            try (TypedFile file = typed(options, allocator)) {
                TypedSample.take(file, options, mostRows, sample);
            }
            return;
        }
        PushbackInputStream text = text(options);
        if (isJson(text, options)) {
            Json.sample(input.name(), text, options, mostRows, sample);
        } else {
            Csv.sample(input.name(), text, options, mostRows, sample);
        }
    }

    private TypedFile typed(ReadOptions options, BufferAllocator allocator) throws IOException {
        return switch (signature) {
            case PARQUET -> new ParquetFile(input.name(), seeker.open(), options.batchRows(), allocator);
            case ARROW_FILE -> IpcFile.ofFile(input.name(), seeker.open(), allocator);
            default -> IpcFile.ofStream(input.name(), stream, allocator);
        };
    }

    private PushbackInputStream text(ReadOptions options) throws IOException {
        return new PushbackInputStream(TextInput.asUtf8(stream, options.encoding()), TEXT_HEAD_BYTES);
    }

    /** To say anything of a file's layout as CSV is to say that it is CSV. */
    private static boolean isJson(PushbackInputStream text, ReadOptions options) throws IOException {
        byte[] head = text.readNBytes(TEXT_HEAD_BYTES);
        text.unread(head);
        return options.csv().equals(ReadOptions.CsvShape.UNKNOWN) && Json.starts(head);
    }
}
