/** Queries several daemons as one: finds them, routes to them, and combines their answers. */
@NullMarked
package dev.varve.daemon.gateway;

import org.jspecify.annotations.NullMarked;
