/** The kinds of work that are measured. Each checks its answers before it gives a figure. */
@NullMarked
package dev.varve.benchmarks.trial;

import org.jspecify.annotations.NullMarked;
