package dev.varve.policy;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Some rows that a date tier holds.
 *
 * @param date null for a table that is not partitioned
 * @param outdated whether they are compressed otherwise than the tier now asks
 */
public record Holding(@Nullable LocalDate date, Tier tier, long rows, long bytes, boolean outdated) {}
