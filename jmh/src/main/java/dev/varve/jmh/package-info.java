/** JMH benchmarks of the engine's parts, a class for each. docs/jmh.md says what one operation is in each. */
@NullMarked
package dev.varve.jmh;

import org.jspecify.annotations.NullMarked;
