/** Fits the columns of files that have types of their own, which are Arrow and Parquet, to a table. */
@NullMarked
package dev.varve.formats.typed;

import org.jspecify.annotations.NullMarked;
