/** A query as flags, and the small language of their values. */
@NullMarked
package dev.varve.cli.query;

import org.jspecify.annotations.NullMarked;
