package dev.varve.formats.parquet.encoding;

/** Something in a file that Parquet does not allow, or that is not read here. Whoever catches it knows the file. */
public final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Damage(String cause) {
        super(cause);
    }

    public static void unless(boolean holds, String cause) {
        if (!holds) {
            throw new Damage(cause);
        }
    }
}
