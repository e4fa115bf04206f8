/** The generated days, the questions asked of them, and their right answers. */
@NullMarked
package dev.varve.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
