/** Builds Arrow batches from the text of their values, for any format that has found where each value lies. */
@NullMarked
package dev.varve.formats.batch;

import org.jspecify.annotations.NullMarked;
