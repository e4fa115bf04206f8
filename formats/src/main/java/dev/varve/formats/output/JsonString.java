package dev.varve.formats.output;

import dev.varve.formats.text.Bytes;
import java.util.HexFormat;

/** UTF-8 text as a JSON string, without decoding it. */
final class JsonString {
    private JsonString() {}

    static void print(Bytes text, Bytes out) {
        out.add('"');
        for (int at = 0; at < text.size(); at++) {
            byte next = text.array()[at];
            switch (next) {
                case '"' -> out.add("\\\"");
                case '\\' -> out.add("\\\\");
                case '\n' -> out.add("\\n");
                case '\r' -> out.add("\\r");
                case '\t' -> out.add("\\t");
                default -> {
                    if (next >= 0 && next < ' ') {
                        out.add("\\u00" + HexFormat.of().toHexDigits(next));
                    } else {
                        out.add(next);
                    }
                }
            }
        }
        out.add('"');
    }
}
