package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.text.CountUnit;
import dev.varve.formats.text.Notation;
import dev.varve.formats.text.Separators;
import dev.varve.formats.text.TimePattern;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a file cannot say about itself.
 *
 * @param encoding of text that has no byte-order mark
 * @param units by the name of the column, where it is not the notation's
 * @param patterns likewise
 * @param skipped the file's columns that are to be left out
 * @param batchRows the most rows in a batch of text or Parquet
 */
public record ReadOptions(
        Charset encoding,
        CsvShape csv,
        Notation notation,
        Map<String, CountUnit> units,
        Map<String, TimePattern> patterns,
        List<String> skipped,
        int batchRows) {
    public static final int USUAL_BATCH_ROWS = 65_536;
    public static final ReadOptions DEFAULT = new ReadOptions(
            UTF_8,
            CsvShape.UNKNOWN,
            Notation.PLAIN.with(Separators.UNKNOWN),
            Map.of(),
            Map.of(),
            List.of(),
            USUAL_BATCH_ROWS);

    /**
     * What is known of a CSV file's layout. The rest is found from its first rows.
     *
     * @param delimiter or 0
     * @param headerLine counted from 1, or 0
     * @param columns the names of the fields, in place of any that the file gives
     */
    public record CsvShape(byte delimiter, Quoting quoting, int headerLine, List<String> columns) {
        public static final CsvShape UNKNOWN = new CsvShape((byte) 0, Quoting.DOUBLED, 0, List.of());
    }

    public ReadOptions with(Notation other) {
        return new ReadOptions(encoding, csv, other, units, patterns, skipped, batchRows);
    }

    public Notation notationOf(String column) {
        return notation.counting(own(units, column).orElse(notation.unit()))
                .following(own(patterns, column).orElse(notation.pattern()));
    }

    /** Whether a unit or a pattern was given for this very column. */
    public boolean namesAsTime(String column) {
        return own(units, column).isPresent() || own(patterns, column).isPresent();
    }

    public boolean skips(String column) {
        return !skipped.isEmpty() && new ColumnNames(skipped).isKnown(column);
    }

    private static <T> Optional<T> own(Map<String, T> settings, String column) {
        return new ColumnNames(List.copyOf(settings.keySet()))
                .matching(column).stream().findFirst().map(settings::get);
    }
}
