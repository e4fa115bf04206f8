package dev.varve.spec;

/** The column that a foreign key refers to. It exists, and has the key's type. */
public record ForeignKey(String table, String column) {
    @Override
    public String toString() {
        return table + "." + column;
    }
}
