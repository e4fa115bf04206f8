/** What a plug-in implements. With the package {@code dev.varve}, this is the public API. */
@NullMarked
package dev.varve.spi;

import org.jspecify.annotations.NullMarked;
