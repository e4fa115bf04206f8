package dev.varve.formats.input;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;

/** Opens the files of rows that some inputs are or hold, one at a time. */
final class Contents implements AutoCloseable {
    /** Layers of archives and compression. */
    static final int DEEPEST_PACKING = 4;

    /** JSON Lines with no rows is empty, which in any other format is a mistake. */
    private static final Pattern NO_HEADER = Pattern.compile("(?is).*\\.(jsonl|ndjson)(\\.\\w+)?");

    interface Seeker {
        ChannelFile open() throws IOException;
    }

    /** The files that are left at one depth of packing, and what must stay open while they are read. */
    private record Layer(Iterator<Input> inputs, List<Closeable> open) {}

    private final Deque<Layer> layers = new ArrayDeque<>();
    private final long totalBytes;
    private final AtomicLong bytesRead = new AtomicLong();
    private String current = "";

    Contents(List<Input> inputs) {
        totalBytes = inputs.stream().anyMatch(input -> input.file() == null)
                ? 0
                : inputs.stream().mapToLong(Input::bytes).sum();
        layers.push(new Layer(inputs.iterator(), List.of()));
    }

    static Fault unreadable(String name, IOException cause) {
        boolean damaged = cause instanceof EOFException;
        return new Fault(
                Fault.Kind.IO,
                "cannot read " + name + ": "
                        + (damaged ? "it was cut short" : Visible.escape(String.valueOf(cause.getMessage()))),
                cause);
    }

    /** Closes the last one. */
    Optional<Content> next() throws IOException {
        while (!layers.isEmpty()) {
            if (!layers.element().inputs().hasNext()) {
                closeLayer();
                continue;
            }
            Optional<Content> content = open(layers.element().inputs().next());
            if (content.isPresent()) {
                return content;
            }
        }
        return Optional.empty();
    }

    /** The name of what was last opened. */
    String current() {
        return current;
    }

    double fractionRead() {
        return totalBytes == 0 ? 0 : Math.min(1, (double) bytesRead.get() / totalBytes);
    }

    @Override
    public void close() throws IOException {
        while (!layers.isEmpty()) {
            closeLayer();
        }
    }

    /** Empty for a package, whose files then come next. */
    private Optional<Content> open(Input input) throws IOException {
        current = input.name();
        if (layers.size() > DEEPEST_PACKING + 1) {
            throw Fault.input(current + " is packed more than " + DEEPEST_PACKING + " layers deep");
        }
        Path file = input.file();
        LongConsumer progress = file == null ? bytes -> {} : bytesRead::addAndGet;
        List<Closeable> open = new ArrayList<>();
        layers.push(new Layer(Collections.emptyIterator(), open));
        InputStream in =
                kept(new BufferedInputStream(new Counting(input.opener().open(), progress)), open);
        in.mark(Signature.BYTES);
        byte[] start = in.readNBytes(Signature.BYTES);
        in.reset();
        Seeker seeker = () ->
                kept(file == null ? ChannelFile.spool(current, in) : ChannelFile.open(current, file, progress), open);
        Signature signature = Signature.of(current, start);
        List<Input> inside = switch (signature) {
            case GZIP ->
                expanded(
                        input,
                        () -> GzipCompressorInputStream.builder()
                                .setInputStream(in)
                                .setDecompressConcatenated(true)
                                .get());
            case ZSTD -> expanded(input, () -> new ZstdInputStreamNoFinalizer(in));
            case ZIP -> Archives.entries(input, kept(zip(seeker.open()), open), progress);
            default -> List.of();
        };
        if (inside.isEmpty()) {
            return start.length == 0
                            && (input.inBundle() || NO_HEADER.matcher(current).matches())
                    ? Optional.empty()
                    : Optional.of(new Content(input, signature, in, seeker));
        }
        layers.pop();
        layers.push(new Layer(inside.iterator(), open));
        return Optional.empty();
    }

    private static ZipFile zip(ChannelFile file) {
        try {
            return ZipFile.builder().setSeekableByteChannel(file.channel()).get();
        } catch (IOException | IllegalArgumentException e) {
            throw new Fault(
                    Fault.Kind.INPUT,
                    file.name() + " cannot be read as a zip archive: it is damaged, or was cut short",
                    e);
        }
    }

    private static List<Input> expanded(Input packed, Input.Opener opener) {
        return List.of(new Input(packed.name(), opener, null, 0, packed.constants(), packed.inBundle()));
    }

    private static <T extends Closeable> T kept(T resource, List<Closeable> open) {
        open.add(resource);
        return resource;
    }

    private void closeLayer() throws IOException {
        IOUtils.close(layers.pop().open().toArray(Closeable[]::new));
    }
}
