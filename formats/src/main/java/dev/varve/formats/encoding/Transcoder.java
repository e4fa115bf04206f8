package dev.varve.formats.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;

/**
 * Text in another encoding, as UTF-8. What cannot be decoded becomes a lone surrogate, which cannot be encoded either,
 * and so ends as a byte that UTF-8 never holds. A file's own U+FFFD passes as any character does.
 */
final class Transcoder extends InputStream {
    private static final int BLOCK_CHARS = 1 << 14;
    private static final String LONE_SURROGATE = String.valueOf(Character.MIN_LOW_SURROGATE);
    private static final byte NEVER_IN_UTF8 = (byte) 0xff;

    private final Reader reader;
    private final CharsetEncoder encoder = UTF_8.newEncoder();
    private final CharBuffer chars = CharBuffer.allocate(BLOCK_CHARS).flip();
    private final ByteBuffer bytes = ByteBuffer.allocate(3 * BLOCK_CHARS).flip();
    private boolean ended;

    Transcoder(InputStream in, Charset encoding) {
        reader = new InputStreamReader(
                in,
                encoding.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(LONE_SURROGATE));
    }

    @Override
    public int read() throws IOException {
        return hasMore() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length > 0 && !hasMore()) {
            return -1;
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(into, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private boolean hasMore() throws IOException {
        while (!bytes.hasRemaining() && !ended) {
            ended = reader.read(chars.compact()) < 0;
            chars.flip();
            bytes.clear();
            while (encoder.encode(chars, bytes, ended).isError()) {
                chars.get();
                bytes.put(NEVER_IN_UTF8);
            }
            bytes.flip();
        }
        return bytes.hasRemaining();
    }
}
