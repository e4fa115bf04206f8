/** Spreads work over the cores, and waits for the disk on other threads. */
@NullMarked
package dev.varve.work;

import org.jspecify.annotations.NullMarked;
