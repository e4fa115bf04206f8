package dev.varve.log;

/**
 * How far a log has been read.
 *
 * @param offset the end of the last whole record
 * @param vouched how much of the file its records say was durable
 * @param sealed whether the last of them is a seal
 */
public record LogEnd(long offset, long vouched, boolean sealed) {
    public static final LogEnd START = new LogEnd(LogHeader.BYTES, 0, false);
}
