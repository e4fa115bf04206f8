package dev.varve.benchmarks;

/** Something that is timed. */
sealed interface Work permits Write, Question {}
