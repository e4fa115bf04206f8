package dev.varve.formats.csv;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;

/**
 * What a CSV file cannot say about itself. Start from {@link #DEFAULT}.
 *
 * @param zone of timestamps and datetimes that name none
 * @param encoding of a file that has no byte-order mark
 * @param batchRows the most rows in a batch; long or blank rows make a batch shorter
 * @param optionalColumns columns that the file may lack, which are then left out of the batches
 */
public record CsvOptions(ZoneId zone, Charset encoding, int batchRows, Set<String> optionalColumns) {
    public static final CsvOptions DEFAULT = new CsvOptions(ZoneOffset.UTC, StandardCharsets.UTF_8, 65_536, Set.of());

    public CsvOptions {
        if (batchRows < 1) {
            throw new IllegalArgumentException("a batch needs at least one row, not " + batchRows);
        }
        optionalColumns = Set.copyOf(optionalColumns);
    }

    public CsvOptions withZone(ZoneId zone) {
        return new CsvOptions(zone, encoding, batchRows, optionalColumns);
    }

    public CsvOptions withEncoding(Charset encoding) {
        return new CsvOptions(zone, encoding, batchRows, optionalColumns);
    }

    public CsvOptions withBatchRows(int batchRows) {
        return new CsvOptions(zone, encoding, batchRows, optionalColumns);
    }

    public CsvOptions withOptionalColumns(Set<String> optionalColumns) {
        return new CsvOptions(zone, encoding, batchRows, optionalColumns);
    }
}
