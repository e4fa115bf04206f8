/** Figures and their targets, as Markdown, JSON and a chart. */
@NullMarked
package dev.varve.benchmarks.report;

import org.jspecify.annotations.NullMarked;
