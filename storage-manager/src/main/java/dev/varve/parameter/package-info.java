/**
 * Named, versioned tables of settings, kept in a table of the database's own, and the live settings that are built on
 * them.
 */
@NullMarked
package dev.varve.parameter;

import org.jspecify.annotations.NullMarked;
