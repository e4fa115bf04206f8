/** For tests: real object servers as child processes on loopback, and a proxy that makes them fail. */
@NullMarked
package dev.varve.servers;

import org.jspecify.annotations.NullMarked;
