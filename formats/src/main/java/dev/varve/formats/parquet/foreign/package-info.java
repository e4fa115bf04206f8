/**
 * Reads Parquet that any program wrote. Parquet-MR's decoders size their arrays by what a page claims, so that one
 * damaged byte can ask for gigabytes; these decode a value at a time.
 */
@NullMarked
package dev.varve.formats.parquet.foreign;

import org.jspecify.annotations.NullMarked;
