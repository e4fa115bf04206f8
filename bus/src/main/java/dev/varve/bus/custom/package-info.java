/** Runs a source that a user has written. */
@NullMarked
package dev.varve.bus.custom;

import org.jspecify.annotations.NullMarked;
