/** All disk I/O, behind one small interface that tests can replace, and the encoding of Varve's own small files. */
@NullMarked
package dev.varve.disk;

import org.jspecify.annotations.NullMarked;
