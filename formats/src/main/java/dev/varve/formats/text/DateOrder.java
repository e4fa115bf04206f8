package dev.varve.formats.text;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which comes first in a date that ends with its year. */
public enum DateOrder {
    DMY,
    MDY;

    private static final Pattern DATE = Pattern.compile("(\\d{1,2})([-./])(\\d{1,2})\\2\\d{4}(?!\\d)");
    private static final int MONTHS = 12;

    /** The only order in which a value could be a date, if there is just one. */
    public static Optional<DateOrder> shownBy(String value) {
        Matcher date = DATE.matcher(value);
        return date.lookingAt()
                ? of(Integer.parseInt(date.group(1)), Integer.parseInt(date.group(3)))
                : Optional.empty();
    }

    static Optional<DateOrder> of(int first, int second) {
        return (first > MONTHS) == (second > MONTHS) ? Optional.empty() : Optional.of(first > MONTHS ? DMY : MDY);
    }
}
