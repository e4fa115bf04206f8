/** Hashing rows by some of their columns, for grouping, foreign keys and primary keys. */
@NullMarked
package dev.varve.keys;

import org.jspecify.annotations.NullMarked;
