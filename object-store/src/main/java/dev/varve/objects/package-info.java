/** Object stores behind one small interface, and a cache on local disk for what is read from them. */
@NullMarked
package dev.varve.objects;

import org.jspecify.annotations.NullMarked;
