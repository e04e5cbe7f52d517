package dev.loupe.runtime;

import dev.loupe.runtime.internal.config.PipelineConfig;
import java.util.List;

/** A checked choice of parts and options. Immutable; it can be run any number of times. */
public final class Pipeline {
    private final PipelineConfig config;

    Pipeline(PipelineConfig config) {
        this.config = config;
    }

    PipelineConfig config() {
        return config;
    }

    public String description() {
        return config.description();
    }

    /** What the overrides did that may not have been meant. A run repeats these as warnings. */
    public List<String> notices() {
        return config.notices();
    }

    /** A pipeline file that stands alone, with every default filled in. */
    public String toJson() {
        return config.toJson();
    }

    /** Whether a slot, named as in a pipeline file, holds a part. */
    public boolean uses(String slot) {
        return config.slots().keySet().stream().anyMatch(point -> point.key().equals(slot));
    }
}
