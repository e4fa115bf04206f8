/** Columns in memory: blocks of values in Arrow's layouts, their builders, and tables made of them. */
@NullMarked
package dev.varve.vector;

import org.jspecify.annotations.NullMarked;
