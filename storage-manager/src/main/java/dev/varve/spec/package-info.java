/** A valid assembly, as the engine sees it: every default is filled in, and every path is absolute. */
@NullMarked
package dev.varve.spec;

import org.jspecify.annotations.NullMarked;
