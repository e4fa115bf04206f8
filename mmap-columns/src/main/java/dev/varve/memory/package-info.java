/** Off-heap memory and its lifetime. Everything reads it through bounds-checked, little-endian byte buffers. */
@NullMarked
package dev.varve.memory;

import org.jspecify.annotations.NullMarked;
