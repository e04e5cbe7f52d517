package dev.loupe.api.optimize;

/**
 * How a solve went.
 *
 * @param steps how many were tried, rejected ones included
 * @param converged whether it stopped by the tolerance, not by the limit on steps
 */
public record SolverReport(double initialCost, double finalCost, int steps, boolean converged) {}
