/** Finds the rows of a block that meet a condition: by statistics and indexes first, and then by reading values. */
@NullMarked
package dev.varve.scan;

import org.jspecify.annotations.NullMarked;
