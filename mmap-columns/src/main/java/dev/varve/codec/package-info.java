/** The general-purpose compressors, behind one interface. */
@NullMarked
package dev.varve.codec;

import org.jspecify.annotations.NullMarked;
