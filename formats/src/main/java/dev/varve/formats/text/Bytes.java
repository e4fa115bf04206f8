package dev.varve.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A run of bytes that grows at its end, and keeps its memory when cleared. Not thread-safe. */
public final class Bytes {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int MANY = 8192;

    private byte[] array = new byte[64];
    private int size;

    /** The eight bytes from {@code at}, the first of them lowest. */
    public static long word(byte[] bytes, int at) {
        return (long) WORDS.get(bytes, at);
    }

    /** As {@link InputStream#readNBytes(int)}, but in one piece if the stream is known to have that many. */
    public static byte[] read(InputStream in, int length) throws IOException {
        if (length < MANY || in.available() < length) {
            return in.readNBytes(length);
        }
        byte[] bytes = new byte[length];
        int count = in.readNBytes(bytes, 0, length);
        return count == length ? bytes : Arrays.copyOf(bytes, count);
    }

    /** The bytes themselves, up to {@link #size}. Adding may replace the array. */
    public byte[] array() {
        return array;
    }

    public int size() {
        return size;
    }

    /** The last four bytes, little-endian. */
    public int lastInt() {
        reserve(Long.BYTES);
        return (int) word(array, size - Integer.BYTES);
    }

    public void clear() {
        size = 0;
    }

    public void truncate(int newSize) {
        size = newSize;
    }

    public void add(int oneByte) {
        reserve(1);
        array[size++] = (byte) oneByte;
    }

    public void add(byte[] bytes, int from, int to) {
        if (to - from <= Long.BYTES && from <= bytes.length - Long.BYTES) {
            addWord(word(bytes, from), to - from);
        } else {
            reserve(to - from);
            System.arraycopy(bytes, from, array, size, to - from);
            size += to - from;
        }
    }

    public void add(Bytes other) {
        add(other.array, 0, other.size);
    }

    public void add(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        add(bytes, 0, bytes.length);
    }

    /** Adds the low {@code width} bytes of a word, little-endian. */
    public void addWord(long word, int width) {
        reserve(Long.BYTES);
        WORDS.set(array, size, word);
        size += width;
    }

    public void addWords(long[] words, int count, int width) {
        reserve(count * width + Long.BYTES);
        for (int i = 0; i < count; i++) {
            WORDS.set(array, size + i * width, words[i]);
        }
        size += count * width;
    }

    /** Adds the decimal digits of a number's magnitude, with zeros in front to make at least {@code width}. */
    public void addDigits(long number, int width) {
        // Only the negative half of a long holds every magnitude.
        long rest = number < 0 ? number : -number;
        int count = 1;
        for (long bound = -10; count < 19 && rest <= bound; bound *= 10) {
            count++;
        }
        int start = extend(Math.max(count, width));
        for (int at = size - 1; at >= start; at--) {
            array[at] = (byte) ('0' - rest % 10);
            rest /= 10;
        }
    }

    /** Adds {@code count} bytes for the caller to fill, and returns where they start. */
    public int extend(int count) {
        reserve(count);
        size += count;
        return size - count;
    }

    /** Adds what one read of at most {@code most} bytes gives. Returns false at the end of the stream. */
    public boolean readFrom(InputStream in, int most) throws IOException {
        reserve(most);
        int count = in.read(array, size, most);
        size += Math.max(count, 0);
        return count >= 0;
    }

    /** Writes the bytes out and clears them. */
    public void drainTo(OutputStream out) throws IOException {
        out.write(array, 0, size);
        size = 0;
    }

    @Override
    public String toString() {
        return new String(array, 0, size, UTF_8);
    }

    private void reserve(int more) {
        if (more > array.length - size) {
            grow(more);
        }
    }

    private void grow(int more) {
        array = Arrays.copyOf(array, Math.max(Math.addExact(size, more), array.length + (array.length >> 1)));
    }
}
