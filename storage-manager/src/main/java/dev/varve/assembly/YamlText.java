package dev.varve.assembly;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;

/** Decodes a YAML file, in any of the encodings that YAML allows. */
final class YamlText {
    static final int MAX_BYTES = 8 << 20;

    private YamlText() {}

    /** The file's text, without a byte-order mark and with every line ended by a line feed. */
    static String read(Path file) {
        byte[] bytes = bytes(file);
        Charset charset = charset(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), decoded, true);
        String text = decoded.flip().toString().replaceFirst("^\uFEFF+", "").replaceAll("\r\n?", "\n");
        if (result.isError()) {
            int line = 1 + (int) text.chars().filter(c -> c == '\n').count();
            throw InvalidAssembly.at(
                    new Place(file.toString(), line), "this line is not " + charset + " text; save the file as UTF-8");
        }
        return text;
    }

    private static byte[] bytes(Path file) {
        Place place = new Place(file.toString(), 0);
        if (Files.isDirectory(file)) {
            throw InvalidAssembly.at(place, "this is a folder; name the assembly file, or a package's shard file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw InvalidAssembly.at(
                        place,
                        "the file is larger than " + Quantities.sizeText(MAX_BYTES)
                                + "; if it is an assembly, split it into a package with a file for each table");
            }
            return bytes;
        } catch (IOException e) {
            throw InvalidAssembly.unreadable(file, e);
        }
    }

    /** As in section 5.2 of YAML 1.2: by the byte-order mark, or else by the zeros around an ASCII first character. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length < Integer.BYTES) {
            return UTF_8;
        }
        int head = ByteBuffer.wrap(bytes).getInt();
        if (head >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        }
        if ((head & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (head >>> 16 == 0xFEFF || bytes[0] == 0) {
            return UTF_16BE;
        }
        return head >>> 16 == 0xFFFE || bytes[1] == 0 ? UTF_16LE : UTF_8;
    }
}
