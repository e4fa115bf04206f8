/** A copy of a database on another machine: what the primary hands out, and how the replica keeps it. */
@NullMarked
package dev.varve.replica;

import org.jspecify.annotations.NullMarked;
