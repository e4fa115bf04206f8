package dev.varve.benchmarks.report;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import java.util.List;

/** How many times as fast as its rival Varve is at each work, as SVG: a bar on a logarithmic scale, and its target. */
final class Chart {
    private static final int WIDTH = 860;
    private static final int LABELS = 290;
    private static final int TOP = 64;
    private static final int LINE = 22;
    private static final double LEAST = 0.25;
    private static final double MOST = 32;
    private static final int PIXELS_A_DOUBLING = 72;

    private final StringBuilder marks = new StringBuilder();
    private int y = TOP;

    private Chart() {}

    static String of(List<Table> tables) {
        Chart chart = new Chart();
        tables.forEach(chart::draw);
        return chart.finish();
    }

    private void draw(Table table) {
        List<Figure> shown = table.figures().stream()
                .filter(figure ->
                        figure.goal() instanceof Goal.Faster && figure.ratio().isPresent())
                .toList();
        if (!shown.isEmpty()) {
            y += LINE;
            marks.append(text(12, y, "font-weight='600'", table.title()));
            shown.forEach(figure -> draw(figure, (Goal.Faster) requireNonNull(figure.goal())));
            y += LINE / 2;
        }
    }

    private void draw(Figure figure, Goal.Faster goal) {
        y += LINE;
        double ratio = figure.ratio().orElseThrow();
        String colour = ratio < 1 || !figure.isMet().orElse(true) ? "#c8553d" : "#2a7f9e";
        marks.append(text(LABELS - 12, y, "text-anchor='end'", figure.work()))
                .append(box(Math.min(x(1), x(ratio)), y - 12, Math.abs(x(ratio) - x(1)), 15, colour));
        if (goal.times() > 0) {
            marks.append(box(x(goal.times()) - 1, y - 14, 2, 19, "#1c2730"));
        }
        marks.append(text(x(Math.max(Math.max(1, ratio), goal.times())) + 6, y, "", figure.shownRatio()));
    }

    private String finish() {
        StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='" + WIDTH + "' height='"
                        + (y + LINE) + "' font-family='system-ui, sans-serif' font-size='13' fill='#1c2730'>\n")
                .append(box(0, 0, WIDTH, y + LINE, "#ffffff"))
                .append(text(
                        12,
                        26,
                        "font-size='16' font-weight='600'",
                        "Times as fast as the peer. A black mark is the target."));
        for (double times = LEAST; times <= MOST; times *= 2) {
            svg.append(box(x(times), TOP, 1, y - TOP, times == 1 ? "#7a8791" : "#e3e8ec"))
                    .append(text(
                            x(times), TOP - 6, "text-anchor='middle'", Unit.digits(times, RoundingMode.DOWN) + "x"));
        }
        return svg.append(marks).append("</svg>\n").toString();
    }

    private static int x(double ratio) {
        return LABELS
                + (int) Math.round(
                        PIXELS_A_DOUBLING * Math.log(Math.max(LEAST, Math.min(MOST, ratio)) / LEAST) / Math.log(2));
    }

    private static String box(int x, int y, int width, int height, String colour) {
        return "<rect x='" + x + "' y='" + y + "' width='" + width + "' height='" + height + "' fill='" + colour
                + "'/>\n";
    }

    private static String text(int x, int y, String style, String words) {
        return "<text x='" + x + "' y='" + y + "' " + style + ">"
                + words.replace("&", "&amp;").replace("<", "&lt;") + "</text>\n";
    }
}
