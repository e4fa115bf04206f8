package dev.varve.testkit;

import dev.varve.disk.Folders;
import dev.varve.disk.LocalDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A temporary folder, which is made when it is first wanted. */
final class Scratch {
    private @Nullable Path folder;

    Path folder() {
        if (folder == null) {
            folder = unchecked(() -> Files.createTempDirectory("varve-test"));
        }
        return folder;
    }

    /** Where all of an assembly's locations are put. */
    Path root() {
        return folder().resolve("root");
    }

    Path write(String assembly) {
        return unchecked(() -> Files.writeString(folder().resolve("assembly.yaml"), assembly));
    }

    void clearRoot() {
        Folders.deleteTree(new LocalDisk(), root());
    }

    void delete() {
        if (folder != null) {
            Folders.deleteTree(new LocalDisk(), folder);
            folder = null;
        }
    }

    interface Step<T> {
        T run() throws IOException, InterruptedException;
    }

    static <T> T unchecked(Step<T> step) {
        try {
            return step.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the test was interrupted", e);
        }
    }
}
