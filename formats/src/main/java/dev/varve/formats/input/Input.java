package dev.varve.formats.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something to read, which is not yet open.
 *
 * @param name what messages call it
 * @param file null unless it is a regular file, which can be read from anywhere
 * @param constants the values that the names of its folders give to columns, as in {@code sym=AAPL}
 * @param inBundle whether it was found in a folder or an archive, where an empty file is no mistake
 */
public record Input(
        String name, Opener opener, @Nullable Path file, long bytes, Map<String, String> constants, boolean inBundle) {
    public interface Opener {
        InputStream open() throws IOException;
    }

    public static Input ofStream(String name, InputStream in) {
        return new Input(name, () -> in, null, 0, Map.of(), false);
    }
}
