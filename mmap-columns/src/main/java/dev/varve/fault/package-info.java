/** The one exception that the internals throw. The public API turns it into its own. */
@NullMarked
package dev.varve.fault;

import org.jspecify.annotations.NullMarked;
