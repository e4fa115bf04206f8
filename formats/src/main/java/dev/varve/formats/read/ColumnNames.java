package dev.varve.formats.read;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds a table's columns by the names that a file gives them, whatever their case or padding. */
public final class ColumnNames {
    private final Set<String> exact;
    private final Map<String, List<String>> folded;

    public ColumnNames(List<String> names) {
        exact = Set.copyOf(names);
        folded = names.stream().collect(Collectors.groupingBy(ColumnNames::fold));
    }

    /** The column of exactly this name, or else all that it could mean. */
    public List<String> matching(String written) {
        return exact.contains(written) ? List.of(written) : folded.getOrDefault(fold(written), List.of());
    }

    public boolean isKnown(String written) {
        return !matching(written).isEmpty();
    }

    /** Normalising also makes a no-break space plain, and an accent the same however it was composed. */
    private static String fold(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    }
}
