/** Segments as standard Parquet files, written and read page by page with Parquet-MR's encoders and metadata. */
@NullMarked
package dev.varve.formats.parquet;

import org.jspecify.annotations.NullMarked;
