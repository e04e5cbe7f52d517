package dev.loupe.runtime;

import dev.loupe.runtime.internal.config.PipelineConfig;
import java.util.List;
import java.util.Optional;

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

    /**
     * An option that is one number.
     *
     * @param min the lowest that it declares, which may be infinite; likewise {@code max}
     */
    public record NumberOption(double value, double min, double max, boolean isWhole) {}

    /** The option at a path, as after {@code --set}; empty if the pipeline has none there that is one number. */
    public Optional<NumberOption> number(String path) {
        int dot = Math.max(0, path.lastIndexOf('.'));
        return config.partAt(path.substring(0, dot))
                .flatMap(part -> part.type().options().stream()
                        .filter(option -> option.name().equals(path.substring(dot + 1))
                                && (option.type() == int.class || option.type() == double.class))
                        .findFirst()
                        .map(option -> new NumberOption(
                                part.json().path(option.name()).asDouble(),
                                option.declared().min(),
                                option.declared().max(),
                                option.type() == int.class)));
    }

    /** Whether a slot, named as in a pipeline file, holds a part. */
    public boolean uses(String slot) {
        return config.slots().keySet().stream().anyMatch(point -> point.key().equals(slot));
    }
}
