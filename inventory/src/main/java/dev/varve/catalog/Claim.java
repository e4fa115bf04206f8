package dev.varve.catalog;

/**
 * The tokens that an object store's stamp may have, if this catalog was the last to change that store. Each change
 * starts by committing a new random token and then stamping it, so any other copy of the catalog is from then on
 * refused.
 *
 * @param earlier what the stamp had, and still has if the writer stopped in between
 */
public record Claim(long earlier, long token) {
    public boolean allows(long stamped) {
        return stamped == earlier || stamped == token;
    }

    /** That of a folder, and of an object store that has never been changed. */
    public static final Claim NONE = new Claim(0, 0);
}
