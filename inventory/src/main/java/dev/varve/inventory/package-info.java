/** The inventory: a tarball in an object store that says all that the store holds, for readers that have no catalog. */
@NullMarked
package dev.varve.inventory;

import org.jspecify.annotations.NullMarked;
