package dev.varve.archive;

import dev.varve.journal.Entry;
import java.util.function.Consumer;

/** Takes the changes of a journal, in order. Rows are valid only during the call that gives them. */
public interface Playback {
    /** Also gets an end of day, and the marker of a load or a delete that changed nothing. */
    void append(Entry entry);

    /** {@code rows} hands each block to its argument. */
    void load(Entry marker, Intent.Loading intent, Consumer<Consumer<Entry.Part>> rows);

    void delete(Entry marker, Intent.Deleting intent);
}
