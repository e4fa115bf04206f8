/** The HTTP routes and the console. */
@NullMarked
package dev.varve.daemon.http;

import org.jspecify.annotations.NullMarked;
