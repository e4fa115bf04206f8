/**
 * The journal's past: closed files in an object store, records of the loads and deletes that went past it, and reading
 * both back.
 */
@NullMarked
package dev.varve.archive;

import org.jspecify.annotations.NullMarked;
