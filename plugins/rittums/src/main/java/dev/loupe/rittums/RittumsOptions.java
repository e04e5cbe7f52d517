package dev.loupe.rittums;

import dev.loupe.api.plugin.Option;

record RittumsOptions(
        @Option(
                value = "0.35",
                min = 0,
                max = 1,
                doc = "A link needs this share of its matches, or of 100 if they are fewer, as inliers.")
        double inlierShare,

        @Option(
                value = "15",
                min = 0,
                max = 500,
                doc =
                        "The disparity, less rotation, that makes a keyframe; in pixels of an image whose shorter side is 480.")
        double keyframeDisparity,

        @Option(
                value = "0.15",
                min = 0.01,
                max = 1,
                doc = "The share of a link's inliers that must have that disparity.")
        double keyframeShare,

        @Option(
                value = "0.5",
                min = 0,
                max = 1,
                doc = "Also make a keyframe when the inliers fall below this share of the most since the last.")
        double thinning,

        @Option(
                value = "2",
                min = 0,
                max = 20,
                doc = "How many earlier frames to try when the keyframe does not match.")
        int fallbacks,

        @Option(
                value = "false",
                doc =
                        "When the link to the keyframe is a pure rotation, try one earlier frame for a link with a baseline.")
        boolean retryRotation,

        @Option(value = "true", doc = "When no recent frame matches, try the keyframes that the loop detector names.")
        boolean loopsWhenLost,

        @Option(
                value = "0",
                min = 0,
                max = 1,
                doc = "Drop features that are within this descriptor distance of another of their scale; 0 keeps all.")
        double selfSimilarity,

        @Option(
                value = "10",
                min = 0,
                max = 100_000,
                doc = "For how many lost frames to try the old map alone, before a new one may start.")
        int patience) {}
