/**
 * Runs whole workloads on Varve, DuckDB and QuestDB in turn, checks every answer, and reports the times as ratios.
 * docs/benchmarks.md gives the method and the reasons for each peer's set-up.
 */
@NullMarked
package dev.varve.benchmarks;

import org.jspecify.annotations.NullMarked;
