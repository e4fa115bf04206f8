package dev.varve.writedown;

import dev.varve.store.Source;
import java.util.List;
import java.util.Map;

/** Somewhere to write segments, and read them back, before any is committed. */
interface Workshop {
    /** Writes the jobs, and gives their pieces under the same keys. */
    <K> Map<K, List<Piece>> write(Map<K, List<Job>> jobsByKey);

    Source source(Piece piece);
}
