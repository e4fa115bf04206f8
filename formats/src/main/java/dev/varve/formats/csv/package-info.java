/**
 * Reads CSV. The caller's thread cuts the stream into chunks of whole rows, other threads parse them, and the batches
 * come back in the file's order.
 */
@NullMarked
package dev.varve.formats.csv;

import org.jspecify.annotations.NullMarked;
