/** Finds the columns and types of a table from a sample of its rows. */
@NullMarked
package dev.varve.formats.infer;

import org.jspecify.annotations.NullMarked;
