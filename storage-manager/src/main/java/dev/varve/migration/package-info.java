/** Moving dates from tier to tier, expiring them, and keeping the object tiers' inventories. */
@NullMarked
package dev.varve.migration;

import org.jspecify.annotations.NullMarked;
