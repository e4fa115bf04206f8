/** Users' own APIs and aggregations: loading them, checking their arguments, and running them. */
@NullMarked
package dev.varve.daemon.custom;

import org.jspecify.annotations.NullMarked;
