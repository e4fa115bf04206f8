/** Spark's data source {@code varve}. Its options are the API, and its classes are internal. */
@NullMarked
package dev.varve.spark;

import org.jspecify.annotations.NullMarked;
