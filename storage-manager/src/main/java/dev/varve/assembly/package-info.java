/**
 * Reads an assembly, checks it and explains it. The engine sees only the result, an {@link
 * dev.varve.assembly.AssemblySpec}, in which every default is filled in and every path is absolute.
 */
@NullMarked
package dev.varve.assembly;

import org.jspecify.annotations.NullMarked;
