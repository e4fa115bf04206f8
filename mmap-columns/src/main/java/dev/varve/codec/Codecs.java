package dev.varve.codec;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;

/** The codecs that libraries provide. Each writes the plain block format, with no frame of Varve's. */
final class Codecs {
    private Codecs() {}

    private static void requireLength(long actual, int length) {
        if (actual != length) {
            throw new IllegalArgumentException("it does not expand to " + length + " bytes");
        }
    }

    /** A zlib stream, which is what kdb+ means by the name. */
    record Gzip(int level) implements Codec {
        @Override
        public int compress(byte[] plain, int length, byte[] out) {
            Deflater deflater = new Deflater(level);
            try {
                deflater.setInput(plain, 0, length);
                deflater.finish();
                int size = 0;
                while (!deflater.finished() && size < out.length) {
                    size += deflater.deflate(out, size, out.length - size);
                }
                return size;
            } finally {
                deflater.end();
            }
        }

        @Override
        public void expand(byte[] stored, int from, int size, byte[] plain, int length) {
            Inflater inflater = new Inflater();
            try {
                inflater.setInput(stored, from, size);
                requireLength(inflater.inflate(plain, 0, length), length);
            } catch (DataFormatException e) {
                throw new IllegalArgumentException(e);
            } finally {
                inflater.end();
            }
        }

        @Override
        public boolean codesEntropy() {
            return level > 0;
        }
    }

    record Snappy() implements Codec {
        @Override
        public int compress(byte[] plain, int length, byte[] out) {
            try {
                return org.xerial.snappy.Snappy.compress(plain, 0, length, out, 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** The library trusts the length in its input, so that is checked first. */
        @Override
        public void expand(byte[] stored, int from, int size, byte[] plain, int length) {
            try {
                requireLength(org.xerial.snappy.Snappy.uncompressedLength(stored, from, size), length);
                org.xerial.snappy.Snappy.uncompress(stored, from, size, plain, 0);
            } catch (IOException e) {
                throw new IllegalArgumentException(e);
            }
        }
    }

    /** Level 0 is the fast compressor, and the rest are those of the thorough one. */
    record Lz4(int level) implements Codec {
        @Override
        public int compress(byte[] plain, int length, byte[] out) {
            LZ4Factory lz4 = LZ4Factory.fastestInstance();
            return (level == 0 ? lz4.fastCompressor() : lz4.highCompressor(level)).compress(plain, 0, length, out, 0);
        }

        @Override
        public void expand(byte[] stored, int from, int size, byte[] plain, int length) {
            try {
                requireLength(
                        LZ4Factory.fastestInstance()
                                .safeDecompressor()
                                .decompress(stored, from, size, plain, 0, length),
                        length);
            } catch (LZ4Exception e) {
                throw new IllegalArgumentException(e);
            }
        }
    }

    record Zstd(int level) implements Codec {
        @Override
        public int compress(byte[] plain, int length, byte[] out) {
            return (int) com.github.luben.zstd.Zstd.compressByteArray(out, 0, out.length, plain, 0, length, level);
        }

        @Override
        public void expand(byte[] stored, int from, int size, byte[] plain, int length) {
            try {
                requireLength(
                        com.github.luben.zstd.Zstd.decompressByteArray(plain, 0, length, stored, from, size), length);
            } catch (com.github.luben.zstd.ZstdException e) {
                throw new IllegalArgumentException(e);
            }
        }

        @Override
        public boolean codesEntropy() {
            return level >= 0;
        }
    }
}
