package dev.varve.formats.output;

/** How many cells of a terminal some text takes. The JDK has no table of widths, so this goes by whole blocks. */
final class TerminalWidth {
    /** The first and last code point of each run of double width: East Asian scripts, full-width forms and emoji. */
    private static final int[][] WIDE = {
        {0x1100, 0x115f},
        {0x2e80, 0xa4cf},
        {0xac00, 0xd7a3},
        {0xf900, 0xfaff},
        {0xfe30, 0xfe6f},
        {0xff01, 0xff60},
        {0xffe0, 0xffe6},
        {0x1f300, 0x1faff},
        {0x20000, 0x3fffd}
    };

    private TerminalWidth() {}

    static int of(String text) {
        return text.codePoints().map(TerminalWidth::cells).sum();
    }

    private static int cells(int point) {
        if (point < 0x80) {
            return 1;
        }
        int category = Character.getType(point);
        if (category == Character.NON_SPACING_MARK
                || category == Character.ENCLOSING_MARK
                || category == Character.FORMAT) {
            return 0;
        }
        for (int[] run : WIDE) {
            if (point >= run[0] && point <= run[1]) {
                return 2;
            }
        }
        return 1;
    }
}
