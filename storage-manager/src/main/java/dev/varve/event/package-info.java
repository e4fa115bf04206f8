/** Long operations, as events that say when each starts, how far it has come and how it ends. */
@NullMarked
package dev.varve.event;

import org.jspecify.annotations.NullMarked;
