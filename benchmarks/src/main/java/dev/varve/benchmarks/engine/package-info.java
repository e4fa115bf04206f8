/** Each engine behind one interface, on its fastest documented path. */
@NullMarked
package dev.varve.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
