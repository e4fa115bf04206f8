package dev.varve.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.fault.Fault;
import dev.varve.formats.text.Visible;
import dev.varve.request.GetData;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The header that KX's clients expect before each payload. */
public final class Headers {
    private static final short FAILURE = 10;

    private Headers() {}

    /** It repeats the caller's {@code logCorr}, and those of its options that start with {@code app}. */
    public static Map<String, Object> of(Map<?, ?> options, Optional<Refusal> refusal) {
        Map<String, Object> header = new LinkedHashMap<>();
        short code = refusal.isPresent() ? FAILURE : 0;
        header.put("rc", code);
        header.put("ac", code);
        header.put("ai", refusal.map(Refusal::cause).orElse(""));
        options.forEach((key, value) -> {
            boolean plain = value instanceof String
                    || value instanceof Long
                    || value instanceof Boolean
                    || value instanceof BigDecimal;
            if (plain && key instanceof String name && (name.equals("logCorr") || name.startsWith("app"))) {
                header.put(name, value);
            }
        });
        return header;
    }

    /** Why another daemon gave a status other than 200. {@code variable} is the one that has the token for it. */
    public static String refusal(int status, byte[] body, String variable) {
        return "it answers " + status + causeIn(body) + (status == Refusal.UNAUTHORIZED ? "; set " + variable : "");
    }

    private static String causeIn(byte[] body) {
        try {
            return GetData.members(new String(body, UTF_8)).get("header") instanceof Map<?, ?> header
                    ? ": " + Visible.escape(String.valueOf(header.get("ai")))
                    : "";
        } catch (Fault notVarves) {
            return "";
        }
    }
}
