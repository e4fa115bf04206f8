package dev.varve.codec;

import java.util.Arrays;

/**
 * The compression of kdb+ messages, without their header. It is LZ77 in which a match names one of 256 slots, and both
 * sides keep in each slot a recent position whose first two bytes XOR to the slot's number.
 *
 * <pre>
 * group   = flags | up to eight tokens; the lowest bit is for the first, and is set for a match
 * literal = the byte
 * match   = slot | length - 2
 * </pre>
 *
 * A literal's position enters its slot one token late, when the byte after it is known to the expander.
 */
record Qipc() implements Codec {
    private static final int SHORTEST_MATCH = 2;
    private static final int LONGEST_MATCH = 257;
    private static final int NONE = -1;

    @Override
    public int compress(byte[] plain, int length, byte[] out) {
        int[] slots = emptySlots();
        int size = 0;
        int flagsAt = 0;
        int lastLiteral = NONE;
        for (int at = 0, token = 0; at < length; token = (token + 1) & 7) {
            if (token == 0) {
                flagsAt = size++;
                out[flagsAt] = 0;
            }
            int earlier = length - at > SHORTEST_MATCH ? slots[slot(plain, at)] : NONE;
            if (lastLiteral != NONE) {
                slots[slot(plain, lastLiteral)] = lastLiteral;
            }
            if (earlier == NONE || plain[earlier] != plain[at]) {
                lastLiteral = at;
                out[size++] = plain[at++];
                continue;
            }
            int most = Math.min(LONGEST_MATCH, length - at);
            int differs = Arrays.mismatch(plain, earlier, earlier + most, plain, at, at + most);
            int matched = differs < 0 ? most : differs;
            out[flagsAt] |= (byte) (1 << token);
            out[size++] = (byte) slot(plain, at);
            out[size++] = (byte) (matched - SHORTEST_MATCH);
            slots[slot(plain, at)] = at;
            lastLiteral = NONE;
            at += matched;
        }
        return size;
    }

    @Override
    public void expand(byte[] stored, int from, int size, byte[] plain, int length) {
        int[] slots = emptySlots();
        int in = from;
        int end = from + size;
        int flags = 0;
        int lastLiteral = NONE;
        for (int at = 0, token = 0; at < length; token = (token + 1) & 7) {
            if (token == 0) {
                require(in < end);
                flags = stored[in++];
            }
            boolean isMatch = (flags & (1 << token)) != 0;
            require(end - in >= (isMatch ? 2 : 1));
            int start = at;
            if (isMatch) {
                int earlier = slots[stored[in++] & 0xFF];
                int matched = (stored[in++] & 0xFF) + SHORTEST_MATCH;
                require(earlier != NONE && matched <= length - at);
                while (at < start + matched) {
                    plain[at++] = plain[earlier++];
                }
            } else {
                plain[at++] = stored[in++];
            }
            if (lastLiteral != NONE) {
                slots[slot(plain, lastLiteral)] = lastLiteral;
            }
            if (isMatch) {
                slots[slot(plain, start)] = start;
            }
            lastLiteral = isMatch ? NONE : start;
        }
    }

    private static int[] emptySlots() {
        int[] slots = new int[256];
        Arrays.fill(slots, NONE);
        return slots;
    }

    private static int slot(byte[] plain, int at) {
        return (plain[at] ^ plain[at + 1]) & 0xFF;
    }

    private static void require(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException("it is not a qipc stream of this length");
        }
    }
}
