/**
 * The border with Arrow's Java vectors: checking and converting them on the way in, and lending memory to them on the
 * way out.
 */
@NullMarked
package dev.varve.arrow;

import org.jspecify.annotations.NullMarked;
