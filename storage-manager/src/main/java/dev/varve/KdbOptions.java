package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How {@link Database#importKdb} reads and stores. Immutable. */
public final class KdbOptions {
    /** Merges, takes text for UTF-8, and takes a log's date from its name. */
    public static final KdbOptions DEFAULT = new KdbOptions(LoadMode.MERGE, UTF_8, null);

    final LoadMode mode;
    final Charset encoding;
    final @Nullable LocalDate date;

    private KdbOptions(LoadMode mode, Charset encoding, @Nullable LocalDate date) {
        this.mode = Objects.requireNonNull(mode, "mode");
        this.encoding = Objects.requireNonNull(encoding, "encoding");
        this.date = date;
    }

    public KdbOptions mode(LoadMode newMode) {
        return new KdbOptions(newMode, encoding, date);
    }

    /** That of symbols, chars and strings. */
    public KdbOptions encoding(Charset newEncoding) {
        return new KdbOptions(mode, newEncoding, date);
    }

    /** The date of logs whose rows have only a time of day. */
    public KdbOptions date(LocalDate newDate) {
        return new KdbOptions(mode, encoding, Objects.requireNonNull(newDate, "date"));
    }
}
