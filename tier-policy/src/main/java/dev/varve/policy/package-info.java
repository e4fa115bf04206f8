/**
 * Where rows live and when they move: mounts, tiers, the schedule, retention and compression. These are values;
 * nothing here touches a store or reads a clock.
 */
@NullMarked
package dev.varve.policy;

import org.jspecify.annotations.NullMarked;
