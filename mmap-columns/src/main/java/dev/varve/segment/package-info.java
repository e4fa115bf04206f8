/** Segments: immutable folders of column files, written through channels and read through checked mappings. */
@NullMarked
package dev.varve.segment;

import org.jspecify.annotations.NullMarked;
