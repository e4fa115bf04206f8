package dev.varve.formats.input;

import dev.varve.formats.read.Seekable;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.LongConsumer;

/** An open file. Bytes that come as a stream are first copied to a temporary one, which goes when it is closed. */
record ChannelFile(String name, FileChannel channel, long size, LongConsumer progress) implements Seekable, Closeable {
    static ChannelFile open(String name, Path file, LongConsumer progress) throws IOException {
        return new ChannelFile(name, FileChannel.open(file), Files.size(file), progress);
    }

    static ChannelFile spool(String name, InputStream in) throws IOException {
        FileChannel channel = FileChannel.open(
                Files.createTempFile("varve-", ".input"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try {
            return new ChannelFile(name, channel, in.transferTo(Channels.newOutputStream(channel)), bytes -> {});
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public void read(long offset, ByteBuffer into) {
        try {
            for (long at = offset; into.hasRemaining() && at < size; ) {
                int count = channel.read(into, at);
                if (count < 0) {
                    throw new EOFException("it has become shorter");
                }
                progress.accept(count);
                at += count;
            }
        } catch (IOException e) {
            throw Contents.unreadable(name, e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
