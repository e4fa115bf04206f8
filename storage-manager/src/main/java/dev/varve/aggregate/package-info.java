/** Grouping and the aggregate functions. Each thread aggregates its own blocks, and the partial results are merged. */
@NullMarked
package dev.varve.aggregate;

import org.jspecify.annotations.NullMarked;
