package dev.varve.formats.input;

import dev.varve.fault.Fault;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a file is, by its first bytes and never by its name. */
enum Signature {
    GZIP("1f8b.*"),
    /** Its frames may come after some that are to be skipped. */
    ZSTD("(28b52ffd|5.2a4d18).*"),
    ZIP("504b(0304|0506|0708).*"),
    PARQUET("504152(3115|31.[0-9]0[0-9]|31.c|45[^2-7]).*"),
    ARROW_FILE("4152524f573100.*"),
    ARROW_STREAM("ffffffff.*"),
    /** Or anything else that is not known to be something else. */
    TEXT(".*");

    static final int BYTES = 512;

    private static final Map<String, String> UNREAD = Map.of(
            "425a683.3141.*", "compressed with bzip2; unpack it first",
            "fd377a585a00.*", "compressed with xz; unpack it first",
            "04224d18.*", "compressed with lz4; unpack it first",
            "377abcaf.*", "a 7z archive; unpack it first",
            ".{514}7573746172[02]0.*", "a tar archive; unpack it, and name the folder",
            "d0cf11e0.*", "a workbook; save the sheet as CSV",
            "46454131000.*", "in Feather's first format; write it as version 2",
            "(ff01|fe20|fd20|6b787a69707065).*", "a kdb+ file; use import");

    private final Pattern hex;

    Signature(String hex) {
        this.hex = Pattern.compile(hex);
    }

    static Signature of(String name, byte[] start) {
        String bytes = HexFormat.of().formatHex(start);
        UNREAD.forEach((magic, what) -> {
            if (bytes.matches(magic)) {
                throw Fault.input(name + " is " + what);
            }
        });
        return Stream.of(values())
                .filter(kind -> kind.hex.matcher(bytes).matches())
                .findFirst()
                .orElseThrow();
    }
}
