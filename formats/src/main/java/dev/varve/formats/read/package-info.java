/** What the readers of all file formats share: their options, the table they read for, and the batches they give. */
@NullMarked
package dev.varve.formats.read;

import org.jspecify.annotations.NullMarked;
