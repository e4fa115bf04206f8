/** Stable sort and k-way merge. Both decide an order from the key columns alone, and then move each column once. */
@NullMarked
package dev.varve.sort;

import org.jspecify.annotations.NullMarked;
