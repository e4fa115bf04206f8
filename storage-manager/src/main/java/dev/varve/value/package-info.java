/** Single values as Java objects, for the row writer, the row cursor and messages. */
@NullMarked
package dev.varve.value;

import org.jspecify.annotations.NullMarked;
