/**
 * Compressed blocks: values are first encoded by their type, losslessly, and the resulting streams then go to a codec.
 */
@NullMarked
package dev.varve.packing;

import org.jspecify.annotations.NullMarked;
