package dev.varve.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.terminal.Terminal;
import dev.varve.fault.Fault;
import dev.varve.formats.encoding.TextInput;
import dev.varve.formats.input.Input;
import dev.varve.formats.input.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the text of a query, in UTF-8, UTF-16 or UTF-32. One that cannot be read is a wrong call. */
public final class RequestFile {
    private static final int MOST_MEBIBYTES = 16;

    private RequestFile() {}

    public static String read(Path path, Terminal terminal) {
        try {
            if (Files.isDirectory(path)) {
                throw Fault.request("cannot read " + path + ": it is a folder");
            }
            return text(Inputs.of(List.of(path), terminal.in()).get(0));
        } catch (Fault fault) {
            throw new Fault(Fault.Kind.REQUEST, String.valueOf(fault.getMessage()), fault);
        }
    }

    private static String text(Input file) {
        try (InputStream in = file.opener().open()) {
            byte[] bytes = TextInput.asUtf8(in, UTF_8).readNBytes((MOST_MEBIBYTES << 20) + 1);
            if (bytes.length > MOST_MEBIBYTES << 20) {
                throw Fault.request(
                        file.name() + " is too long: a request may have " + MOST_MEBIBYTES + " MiB at most");
            }
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw Fault.request(file.name() + " is not valid UTF-8 or UTF-16; save it as UTF-8");
        } catch (IOException e) {
            throw new Fault(Fault.Kind.IO, "cannot read " + file.name() + ": " + e.getMessage(), e);
        }
    }
}
