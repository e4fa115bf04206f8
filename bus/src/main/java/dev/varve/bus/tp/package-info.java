/** Subscribes to a kdb+ tickerplant, and catches up from its logs. */
@NullMarked
package dev.varve.bus.tp;

import org.jspecify.annotations.NullMarked;
