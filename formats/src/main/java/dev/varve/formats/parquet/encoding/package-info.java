/** Parquet's encodings of integers, many values at a call. Parquet-MR's take one, and allocate what a file claims. */
@NullMarked
package dev.varve.formats.parquet.encoding;

import org.jspecify.annotations.NullMarked;
