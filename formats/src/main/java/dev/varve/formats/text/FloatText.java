package dev.varve.formats.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/**
 * Reals and floats in the fewest digits that read back to the same bits, with an exponent only below 1e-6 and from
 * 1e21. The digits are Jackson's, because JDK 17's are sometimes more than needed.
 */
public final class FloatText {
    private static final int LEAST_PLAIN_EXPONENT = -6;
    private static final int MOST_PLAIN_EXPONENT = 20;

    private FloatText() {}

    public static String ofFloat(double value) {
        return plainly(NumberOutput.toString(value, /* useFastWriter= */ true));
    }

    public static String ofReal(float value) {
        return plainly(NumberOutput.toString(value, /* useFastWriter= */ true));
    }

    private static String plainly(String java) {
        int mark = java.indexOf('E');
        if (mark < 0) {
            return java;
        }
        int exponent = Integer.parseInt(java, mark + 1, java.length(), 10);
        if (exponent < LEAST_PLAIN_EXPONENT || exponent > MOST_PLAIN_EXPONENT) {
            return java.replace(".0E", "e").replace('E', 'e');
        }
        BigDecimal number = new BigDecimal(java).stripTrailingZeros();
        return number.setScale(Math.max(1, number.scale())).toPlainString();
    }
}
