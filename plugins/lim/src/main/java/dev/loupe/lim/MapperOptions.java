package dev.loupe.lim;

import dev.loupe.api.plugin.Option;

/** The options of {@link LimMapper}. */
record MapperOptions(
        @Option(value = "10", min = 1, max = 500, doc = "How many keyframes the local bundle adjustment moves.")
        int window,

        @Option(value = "10", min = 0, max = 500, doc = "How many further keyframes hold that window in place.")
        int rim,

        @Option(value = "5", min = 1, max = 200, doc = "The most steps of the local bundle adjustment.")
        int steps,

        @Option(
                value = "1",
                min = 0,
                max = 20,
                doc = "For how many frames the adjustment runs beside the tracker; 0 waits for it.")
        int lag,

        @Option(
                value = "0.7",
                min = 0.05,
                max = 50,
                doc = "The error, in pixels at a feature's scale, from which it counts for less.")
        double lossWidth,

        @Option(
                value = "2",
                min = 0.2,
                max = 50,
                doc = "The error, in pixels at a feature's scale, beyond which an observation is removed.")
        double maxError,

        @Option(value = "3", min = 1, max = 20, doc = "With how many nearby keyframes a new one triangulates.")
        int partners,

        @Option(value = "0.25", min = 0, max = 30, doc = "The least parallax of a new landmark, in degrees.")
        double minParallax) {}
