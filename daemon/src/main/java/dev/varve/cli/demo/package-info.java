/** A tour of the tiers, on a generated market. */
@NullMarked
package dev.varve.cli.demo;

import org.jspecify.annotations.NullMarked;
