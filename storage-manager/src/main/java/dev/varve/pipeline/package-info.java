/** The stages that a query's rows pass through, a block at a time and in bounded memory. */
@NullMarked
package dev.varve.pipeline;

import org.jspecify.annotations.NullMarked;
