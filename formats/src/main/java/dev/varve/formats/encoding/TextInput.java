package dev.varve.formats.encoding;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;

/** Tells from a file's first bytes how its text is encoded. */
public final class TextInput {
    private static final int SIGNATURE_BYTES = 8;

    private record Mark(String hex, Charset encoding) {}

    /** UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
    private static final List<Mark> BYTE_ORDER_MARKS = List.of(
            new Mark("efbbbf", UTF_8),
            new Mark("fffe0000", Charset.forName("UTF-32LE")),
            new Mark("0000feff", Charset.forName("UTF-32BE")),
            new Mark("fffe", UTF_16LE),
            new Mark("feff", UTF_16BE));

    private TextInput() {}

    /**
     * The file's text in UTF-8, without a byte-order mark. Bytes that are wrong in the file's encoding are still wrong
     * in the result, so the parser finds them, and can name their line.
     *
     * @param assumed the encoding, unless the file has a byte-order mark or starts as only UTF-16 does
     */
    public static InputStream asUtf8(InputStream file, Charset assumed) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, SIGNATURE_BYTES);
        byte[] start = in.readNBytes(SIGNATURE_BYTES);
        String signature = HexFormat.of().formatHex(start);
        Mark mark = BYTE_ORDER_MARKS.stream()
                .filter(known -> signature.startsWith(known.hex()))
                .findFirst()
                .orElseGet(() -> new Mark("", assumed.equals(UTF_8) ? unmarked(start) : assumed));
        int markBytes = mark.hex().length() / 2;
        in.unread(start, markBytes, start.length - markBytes);
        return mark.encoding().equals(UTF_8) ? in : new Transcoder(in, mark.encoding());
    }

    /** No text starts with NUL, so a zero byte there is half of a UTF-16 character. */
    private static Charset unmarked(byte[] start) {
        if (start.length < 2 || (start[0] == 0) == (start[1] == 0)) {
            return UTF_8;
        }
        return start[0] == 0 ? UTF_16BE : UTF_16LE;
    }
}
