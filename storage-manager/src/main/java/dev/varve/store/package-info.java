/** Where the tiers are, and one consistent view of the rows in all of them. */
@NullMarked
package dev.varve.store;

import org.jspecify.annotations.NullMarked;
