/** The stream tier: acknowledged rows in off-heap memory, by table and date. */
@NullMarked
package dev.varve.stream;

import org.jspecify.annotations.NullMarked;
