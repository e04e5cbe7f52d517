package dev.loupe.runtime.internal.run;

import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.config.PipelineConfig;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Makes one part outside any run, for as long as some work needs it. */
public record LonePart(PartConfig config) {
    public <P, T> T use(Class<P> type, Function<P, T> work) {
        if (!config.withHeld().allMatch(part -> part.type().dependencies().isEmpty())) {
            throw config.at()
                    .error(config.type().label() + " uses the parts of other slots, so it works only in a pipeline");
        }
        PipelineConfig pipeline = new PipelineConfig("", 0, Map.of(config.type().point(), config), Set.of(), List.of());
        try (Assembly parts =
                Assembly.outsideRun(pipeline, new NoLens(1000, 1000), RunSettings.defaults(), new RunListener() {})) {
            return work.apply(parts.slot(type).orElseThrow());
        }
    }
}
