package dev.varve.assembly;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.spec.AssemblySpec;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** Reads assemblies from a scratch folder. Messages come without the folder, as {@code a.yaml:3: ...}. */
abstract class AssemblyFixture {
    /** Two lines that make a valid assembly. */
    static final String MINIMAL = """
            name: plant
            tables: {t: {type: basic, columns: [{name: x, type: int}]}}
            """;

    @TempDir
    Path folder;

    final Map<String, String> environment = new HashMap<>();

    Path write(String name, String text) {
        return write(name, text.getBytes(UTF_8));
    }

    Path write(String name, byte[] bytes) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    CheckedAssembly read(Path file) {
        return AssemblyReader.read(file, null, environment);
    }

    CheckedAssembly read(String yaml) {
        return read(write("a.yaml", yaml));
    }

    AssemblySpec spec(String yaml) {
        return read(yaml).spec();
    }

    List<String> warnings(String yaml) {
        return local(read(yaml).warnings());
    }

    List<String> errors(String yaml) {
        return errors(() -> read(yaml));
    }

    List<String> errors(ThrowingCallable reading) {
        InvalidAssembly failure = catchThrowableOfType(InvalidAssembly.class, reading);
        return failure == null ? List.of() : local(failure.problems());
    }

    private List<String> local(List<String> messages) {
        return messages.stream()
                .map(message -> message.replace(folder + File.separator, ""))
                .toList();
    }
}
