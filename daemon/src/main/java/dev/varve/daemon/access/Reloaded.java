package dev.varve.daemon.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.encoding.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Something that is read from files, and read again when they change. A change that cannot be read leaves it as it was.
 */
final class Reloaded<T> implements Supplier<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Reloaded.class);
    private static final long LOOK_EVERY_NANOS = Duration.ofSeconds(1).toNanos();

    private final List<Path> files;
    private final Function<List<String>, T> reader;
    private List<String> texts;
    private T value;
    private long nextLook = System.nanoTime();

    /** {@code reader} takes the text of each file, and throws a {@link Fault} if it is wrong. */
    Reloaded(List<Path> files, Function<List<String>, T> reader) {
        this.files = files;
        this.reader = reader;
        this.texts = read(files);
        this.value = reader.apply(texts);
    }

    @Override
    public synchronized T get() {
        if (System.nanoTime() - nextLook >= 0) {
            nextLook = System.nanoTime() + LOOK_EVERY_NANOS;
            try {
                List<String> now = read(files);
                if (!now.equals(texts)) {
                    texts = now;
                    value = reader.apply(now);
                }
            } catch (Fault fault) {
                LOG.warn("{}; what was read before stays in use", fault.getMessage());
            }
        }
        return value;
    }

    private static List<String> read(List<Path> files) {
        return files.stream()
                .map(file -> {
                    try (InputStream in = Files.newInputStream(file)) {
                        return new String(TextInput.asUtf8(in, UTF_8).readNBytes(1 << 20), UTF_8);
                    } catch (IOException e) {
                        throw new Fault(
                                Fault.Kind.REQUEST,
                                String.valueOf(Fault.io("read", file, e).getMessage()),
                                e);
                    }
                })
                .toList();
    }
}
