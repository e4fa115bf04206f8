package dev.varve.memory;

import dev.varve.fault.Fault;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.util.Objects;
import org.apache.arrow.memory.util.MemoryUtil;

/** The only class that handles addresses. */
public final class Native {
    private static final String ADD_OPENS = "--add-opens=java.base/java.nio=ALL-UNNAMED";

    private Native() {}

    /** Fails with the flag to add, where Arrow would fail with an error from a static initialiser. */
    public static void requireAccess() {
        if (!ByteBuffer.class.getModule().isOpen("java.nio", Native.class.getModule())) {
            throw new Fault(Fault.Kind.STATE, "Apache Arrow needs access to java.nio: start the JVM with " + ADD_OPENS);
        }
    }

    static ByteBuffer allocate(int bytes) {
        return MemoryUtil.directBuffer(MemoryUtil.allocateMemory(bytes), bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static void free(ByteBuffer allocated) {
        MemoryUtil.freeMemory(address(allocated));
    }

    public static long address(ByteBuffer direct) {
        return MemoryUtil.getByteBufferAddress(direct);
    }

    public static void fill(ByteBuffer direct, int from, int to, byte value) {
        Objects.checkFromToIndex(from, to, direct.capacity());
        MemoryUtil.setMemory(address(direct) + from, to - from, value);
    }

    /** Releases a mapping now. The collector would do it too late to bound their number or to free disk space. */
    public static void unmap(MappedByteBuffer mapping) {
        Unmapper.INSTANCE.accept(mapping);
    }

    /** Java 17 offers this only through {@code sun.misc.Unsafe}. */
    private record Unmapper(Object unsafe, Method invokeCleaner) {
        static final Unmapper INSTANCE = find();

        private static Unmapper find() {
            try {
                Class<?> type = Class.forName("sun.misc.Unsafe");
                Field instance = type.getDeclaredField("theUnsafe");
                instance.setAccessible(true);
                return new Unmapper(instance.get(null), type.getMethod("invokeCleaner", ByteBuffer.class));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("this JVM cannot unmap files", e);
            }
        }

        void accept(MappedByteBuffer mapping) {
            try {
                invokeCleaner.invoke(unsafe, mapping);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("this JVM cannot unmap files", e);
            }
        }
    }
}
