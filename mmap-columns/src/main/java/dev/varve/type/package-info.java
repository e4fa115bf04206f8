/** The 37 column types, and how each is laid out in memory and named in Arrow. */
@NullMarked
package dev.varve.type;

import org.jspecify.annotations.NullMarked;
