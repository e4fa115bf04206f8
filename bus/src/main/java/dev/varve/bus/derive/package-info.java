/** Runs stream processors, and holds the tables that they derive. */
@NullMarked
package dev.varve.bus.derive;

import org.jspecify.annotations.NullMarked;
