package dev.loupe.runtime;

/** The pipeline and the settings to give to {@link Loupe#run} or {@link Loupe#start}. */
public record RunPlan(Pipeline pipeline, RunSettings settings) {}
