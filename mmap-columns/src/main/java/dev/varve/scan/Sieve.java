package dev.varve.scan;

import dev.varve.type.Layout;
import dev.varve.vector.Bits;
import dev.varve.vector.Column;
import dev.varve.vector.Rows;
import dev.varve.vector.Vec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** A {@link Condition} bound to one {@link Rows}. Thread-safe. */
interface Sieve {
    /** Which of a block's rows pass, as far as can be said without reading them. */
    enum Verdict {
        NONE,
        SOME,
        ALL
    }

    Verdict judge(int block);

    /** Clears from the mask, which has {@code words} words in use, the rows of a block that fail. */
    void sift(int block, long[] mask, int words);

    static Sieve of(Condition condition, Rows rows) {
        if (condition instanceof Condition.InRanges in) {
            return new RangeSieve(rows, in.column(), in.ranges());
        }
        if (condition instanceof Condition.Matches matches) {
            return matches.column().type().layout() == Layout.CODED
                    ? RangeSieve.overCodes(rows, matches.column(), matches.test())
                    : new BytesSieve(rows, matches.column(), matches.test());
        }
        if (condition instanceof Condition.IsNull isNull) {
            return new Nulls(rows, isNull.column());
        }
        if (condition instanceof Condition.All all) {
            return new Every(all.parts().stream().map(part -> of(part, rows)).toList());
        }
        if (condition instanceof Condition.Any any) {
            return new Negation(new Every(any.parts().stream()
                    .<Sieve>map(part -> new Negation(of(part, rows)))
                    .toList()));
        }
        return new Negation(of(((Condition.Not) condition).part(), rows));
    }

    static void dropNulls(Vec vec, long[] mask, int words) {
        ByteBuffer validity = vec.validity();
        for (int w = 0; validity != null && w < words; w++) {
            mask[w] &= Bits.word(validity, w);
        }
    }

    record Every(List<Sieve> parts) implements Sieve {
        @Override
        public Verdict judge(int block) {
            Verdict verdict = Verdict.ALL;
            for (int p = 0; p < parts.size() && verdict != Verdict.NONE; p++) {
                Verdict part = parts.get(p).judge(block);
                verdict = part == Verdict.ALL ? verdict : part;
            }
            return verdict;
        }

        @Override
        public void sift(int block, long[] mask, int words) {
            for (Sieve part : parts) {
                switch (part.judge(block)) {
                    case NONE -> Arrays.fill(mask, 0, words, 0);
                    case SOME -> part.sift(block, mask, words);
                    case ALL -> {}
                }
            }
        }
    }

    record Negation(Sieve part) implements Sieve {
        @Override
        public Verdict judge(int block) {
            return switch (part.judge(block)) {
                case NONE -> Verdict.ALL;
                case SOME -> Verdict.SOME;
                case ALL -> Verdict.NONE;
            };
        }

        @Override
        public void sift(int block, long[] mask, int words) {
            long[] passed = Arrays.copyOf(mask, words);
            part.sift(block, passed, words);
            for (int w = 0; w < words; w++) {
                mask[w] &= ~passed[w];
            }
        }
    }

    record Nulls(Rows rows, Column column) implements Sieve {
        @Override
        public Verdict judge(int block) {
            return rows.stats(column, block).nulls() == 0 ? Verdict.NONE : Verdict.SOME;
        }

        @Override
        public void sift(int block, long[] mask, int words) {
            ByteBuffer validity = rows.block(column, block).validity();
            for (int w = 0; w < words; w++) {
                mask[w] &= validity == null ? 0 : ~Bits.word(validity, w);
            }
        }
    }
}
