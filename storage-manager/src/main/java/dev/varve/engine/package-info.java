/** An open database: the parts put together for a writer or for a reader, with its schedule and its checks. */
@NullMarked
package dev.varve.engine;

import org.jspecify.annotations.NullMarked;
