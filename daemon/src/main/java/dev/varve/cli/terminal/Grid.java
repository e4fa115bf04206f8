package dev.varve.cli.terminal;

import dev.varve.formats.text.Visible;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A small table under a ruled heading: names on the left, and then figures, aligned to the right. */
final class Grid {
    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    private final Set<Integer> leftAligned = new HashSet<>(Set.of(0));

    Grid(String... headings) {
        widths = new int[headings.length];
        add(headings);
    }

    /** Aligns further columns as text. */
    Grid leftAligned(Integer... columns) {
        leftAligned.addAll(List.of(columns));
        return this;
    }

    void add(String... cells) {
        List<String> row = Arrays.stream(cells).map(Visible::escape).toList();
        Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
        rows.add(row);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(line(rows.get(0)));
        text.append(line(Arrays.stream(widths).mapToObj("-"::repeat).toList()));
        rows.stream().skip(1).map(this::line).forEach(text::append);
        return text.toString();
    }

    private String line(List<String> cells) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            String cell = cells.get(column);
            String slack = " ".repeat(widths[column] - cell.length());
            line.append(column == 0 ? "" : "  ").append(leftAligned.contains(column) ? cell + slack : slack + cell);
        }
        return line.toString().stripTrailing() + "\n";
    }
}
