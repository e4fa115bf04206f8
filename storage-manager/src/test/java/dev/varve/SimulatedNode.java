package dev.varve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A file or a folder of a {@link SimulatedDisk}: what is seen of it, and what is safe. */
sealed interface SimulatedNode {
    /** What a power loss does to all that is not synced. */
    enum Fate {
        DROPPED,
        /** Each name and each sector is kept, dropped or garbled by chance, and each file has any of its lengths. */
        MIXED,
        /** Names are kept, and the bytes behind them dropped. */
        HOLLOW
    }

    /** One copying of a disk. Without a fate it is exact, as the end of a process leaves it. */
    final class Copying {
        private final IdentityHashMap<SimulatedNode, SimulatedNode> copies = new IdentityHashMap<>();
        private final IdentityHashMap<Object, Boolean> kept = new IdentityHashMap<>();
        final Fate fate;
        final Random random;

        Copying(Fate fate, Random random) {
            this.fate = fate;
            this.random = random;
        }

        SimulatedNode of(SimulatedNode node) {
            if (node != null && !copies.containsKey(node)) {
                copies.put(node, node.copy(this));
            }
            return copies.get(node);
        }

        boolean keeps(Object operation) {
            return kept.computeIfAbsent(
                    operation, first -> fate == Fate.HOLLOW || (fate == Fate.MIXED && random.nextBoolean()));
        }
    }

    SimulatedNode copy(Copying copying);

    void sync();

    /** Its arrays are never changed, so copies share them. */
    final class File implements SimulatedNode {
        byte[] seen = {};
        long writes;
        private byte[] safe = {};
        private BitSet dirty = new BitSet();
        private int shortest;

        void write(int offset, byte[] bytes) {
            seen = Arrays.copyOf(seen, Math.max(seen.length, offset + bytes.length));
            System.arraycopy(bytes, 0, seen, offset, bytes.length);
            dirty.set(offset, offset + bytes.length);
            writes++;
        }

        void truncate(int size) {
            if (size < seen.length) {
                dirty.clear(size, seen.length);
                seen = Arrays.copyOf(seen, size);
                shortest = Math.min(shortest, size);
                writes++;
            }
        }

        /** As Linux does after a failed sync: the bytes are still seen, and no later sync writes them. */
        void forgetDirty() {
            dirty.clear();
        }

        @Override
        public void sync() {
            byte[] written = Arrays.copyOf(Arrays.copyOf(safe, shortest), seen.length);
            for (int from = dirty.nextSetBit(0); from >= 0; from = dirty.nextSetBit(dirty.nextClearBit(from))) {
                System.arraycopy(seen, from, written, from, dirty.nextClearBit(from) - from);
            }
            safe = Arrays.equals(written, seen) ? seen : written;
            shortest = safe.length;
            dirty.clear();
        }

        @Override
        public SimulatedNode copy(Copying copying) {
            File copy = new File();
            copy.safe = copying.fate == Fate.MIXED && (!dirty.isEmpty() || shortest < safe.length)
                    ? torn(copying.random)
                    : safe;
            copy.seen = copying.fate == null ? seen : copy.safe;
            copy.shortest = copying.fate == null ? shortest : copy.safe.length;
            copy.dirty = copying.fate == null ? (BitSet) dirty.clone() : new BitSet();
            return copy;
        }

        /** A byte that is written with the value that it has is safe, as it is where sectors are written whole. */
        private byte[] torn(Random random) {
            byte[] base = random.nextBoolean() ? safe : Arrays.copyOf(safe, shortest);
            int longest = Math.max(base.length, seen.length);
            byte[] left =
                    Arrays.copyOf(base, random.nextBoolean() ? longest : random.nextInt(base.length, longest + 1));
            int sector = random.nextBoolean() ? 32 : 512;
            double harm = random.nextDouble() * random.nextDouble();
            for (int start = 0; start < left.length; start += sector) {
                double chance = random.nextDouble();
                for (int at = start; at < Math.min(left.length, start + sector); at++) {
                    if (dirty.get(at) && chance > harm / 2 && (at >= base.length || base[at] != seen[at])) {
                        left[at] = chance > harm ? seen[at] : (byte) random.nextInt();
                    }
                }
            }
            return left;
        }
    }

    final class Folder implements SimulatedNode {
        /** No node removes the name. The two edits of a rename have one operation, and so one fate. */
        private record Edit(String name, SimulatedNode node, Object operation) {
            void applyTo(Map<String, SimulatedNode> names, UnaryOperator<SimulatedNode> as) {
                names.compute(name, (same, old) -> as.apply(node));
            }
        }

        final Map<String, SimulatedNode> seen = new TreeMap<>();
        private final Map<String, SimulatedNode> safe = new TreeMap<>();
        private final List<Edit> edits = new ArrayList<>();

        void edit(String name, SimulatedNode node, Object operation) {
            edits.add(new Edit(name, node, operation));
            edits.get(edits.size() - 1).applyTo(seen, UnaryOperator.identity());
        }

        @Override
        public void sync() {
            edits.forEach(edit -> edit.applyTo(safe, UnaryOperator.identity()));
            edits.clear();
        }

        @Override
        public SimulatedNode copy(Copying copying) {
            Folder copy = new Folder();
            safe.forEach((name, node) -> copy.safe.put(name, copying.of(node)));
            copy.seen.putAll(copy.safe);
            edits.stream()
                    .filter(edit -> copying.fate == null || copying.keeps(edit.operation()))
                    .forEach(edit -> copy.edit(edit.name(), copying.of(edit.node()), edit.operation()));
            if (copying.fate != null) {
                copy.sync();
            }
            return copy;
        }
    }
}
