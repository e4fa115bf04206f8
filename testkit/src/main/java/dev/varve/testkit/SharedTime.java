package dev.varve.testkit;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;

/** An instant that two processes see alike: nanoseconds since 1970, as the one word of a mapped file. */
record SharedTime(ByteBuffer word) implements InstantSource {
    private static final VarHandle WORD = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    static SharedTime in(Path file) throws IOException {
        try (FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            return new SharedTime(channel.map(FileChannel.MapMode.READ_WRITE, 0, Long.BYTES));
        }
    }

    void set(Instant time) {
        WORD.setVolatile(word, 0, Instant.EPOCH.until(time, ChronoUnit.NANOS));
    }

    @Override
    public Instant instant() {
        return Instant.EPOCH.plusNanos((long) WORD.getVolatile(word, 0));
    }
}
