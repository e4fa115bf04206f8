package dev.varve.formats.read;

/** A file as messages name it, and what its positions count. They start at 1. */
public record Origin(String file, Unit unit) {
    public enum Unit {
        LINE,
        ROW
    }

    public String place(long position) {
        return file + (unit == Unit.LINE ? ", line " : ", row ") + position;
    }
}
