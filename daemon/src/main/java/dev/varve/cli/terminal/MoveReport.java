package dev.varve.cli.terminal;

import dev.varve.Move;
import java.time.LocalDate;
import java.util.List;

/** A migration's steps as a table. */
public final class MoveReport {
    private MoveReport() {}

    /** Empty if there are none. */
    public static String of(List<Move> moves) {
        Grid grid = new Grid("date", "step", "rows", "size", "reason").leftAligned(1, 4);
        for (Move move : moves) {
            grid.add(
                    move.date().map(LocalDate::toString).orElse("undated"),
                    step(move),
                    Amounts.grouped(move.rows()),
                    Amounts.size(move.bytes()),
                    move.reason());
        }
        return moves.isEmpty() ? "" : grid.toString();
    }

    private static String step(Move move) {
        String from = String.join(", ", move.from());
        return switch (move.action()) {
            case MOVE -> from + " -> " + move.to().orElseThrow();
            case EXPIRE -> "expire";
            case DELETE -> "DELETE from " + from;
        };
    }
}
