package dev.varve.formats.parquet.foreign;

/** Something in a file that Parquet does not allow, or that is not read here. Whoever catches it knows the file. */
final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1;

    Damage(String cause) {
        super(cause);
    }

    static void unless(boolean holds, String cause) {
        if (!holds) {
            throw new Damage(cause);
        }
    }
}
