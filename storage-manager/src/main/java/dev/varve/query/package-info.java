/** Turns a request into a pipeline over one snapshot. */
@NullMarked
package dev.varve.query;

import org.jspecify.annotations.NullMarked;
