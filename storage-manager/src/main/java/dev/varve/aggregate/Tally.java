package dev.varve.aggregate;

import dev.varve.vector.Vec;

/** An accumulator whose state is a few words for each group, and so can be handed to another thread or machine. */
abstract class Tally<A extends Tally<A>> extends Accumulator<A> {
    /** Space for one group's state. */
    private final long[] words;

    Tally(int wordsPerGroup) {
        this.words = new long[wordsPerGroup];
    }

    abstract void save(int group, long[] state);

    /** Adds to a group the rows that a saved state stands for. */
    abstract void absorb(int group, long[] state);

    @Override
    final void merge(A other, int[] groups) {
        for (int group = 0; group < groups.length; group++) {
            other.save(group, words);
            absorb(groups[group], words);
        }
    }

    /** In place of {@link #finish}: each group's state, as a list of longs. */
    final Result states() {
        return (group, into) -> {
            save(group, words);
            for (long word : words) {
                into.elements().appendWord(word);
            }
            into.endList();
        };
    }

    /** Absorbs one of the lists that {@link #states} gave. */
    final void absorb(int group, Vec states, int row) {
        for (int word = 0; word < words.length; word++) {
            words[word] = states.elements().integer(states.offset(row) + word);
        }
        absorb(group, words);
    }
}
