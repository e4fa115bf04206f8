/** The file of checksummed records that the catalog and the journal are both kept in. */
@NullMarked
package dev.varve.log;

import org.jspecify.annotations.NullMarked;
