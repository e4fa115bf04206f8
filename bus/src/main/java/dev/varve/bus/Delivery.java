package dev.varve.bus;

import java.util.List;
import java.util.Map;

/**
 * Some messages, in order.
 *
 * @param positions those that sources have reached after them, where that is further than the messages say
 */
public record Delivery(List<Letter> letters, Map<String, Long> positions) {
    /** A connection ends a delivery when it has about this much. */
    public static final int USUAL_BYTES = 8 << 20;

    public static final int USUAL_LETTERS = 20_000;

    public static final Delivery NONE = new Delivery(List.of(), Map.of());
}
