package dev.loupe.features;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The detectors, descriptors and matchers. */
public final class FeaturesPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                FastDetector.class,
                FastAnmsDetector.class,
                ShiTomasiDetector.class,
                OrbDetector.class,
                SiftDetector.class,
                SurfDetector.class,
                AkazeDetector.class,
                BriskDetector.class,
                BriefDescriptor.class,
                OrbDescriptor.class,
                SiftDescriptor.class,
                RootSiftDescriptor.class,
                SurfDescriptor.class,
                AkazeDescriptor.class,
                BriskDescriptor.class,
                TeblidDescriptor.class,
                RatioMatcher.class,
                MutualMatcher.class,
                LshMatcher.class);
    }
}
