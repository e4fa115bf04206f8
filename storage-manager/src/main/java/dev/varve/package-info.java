/**
 * Varve's public API. Packages below this one are internal, except {@code dev.varve.spi}, and may change in any
 * release.
 */
@NullMarked
package dev.varve;

import org.jspecify.annotations.NullMarked;
