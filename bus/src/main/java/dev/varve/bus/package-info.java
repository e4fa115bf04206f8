/** From messages to rows, exactly once: each source's position is committed with the rows that it gave. */
@NullMarked
package dev.varve.bus;

import org.jspecify.annotations.NullMarked;
