/** Reads an assembly, checks it and explains it. The result is an {@link dev.varve.spec.AssemblySpec}. */
@NullMarked
package dev.varve.assembly;

import org.jspecify.annotations.NullMarked;
