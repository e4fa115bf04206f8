/** Tells subscribers and stream processors of a database's changes, in order, without ever making a writer wait. */
@NullMarked
package dev.varve.change;

import org.jspecify.annotations.NullMarked;
