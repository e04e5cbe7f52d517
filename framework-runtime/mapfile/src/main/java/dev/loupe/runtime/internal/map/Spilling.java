package dev.loupe.runtime.internal.map;

import com.google.common.collect.EvictingQueue;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Observations;
import dev.loupe.runtime.internal.footage.SpillFile;
import java.util.Queue;

/** Moves the bulk of keyframes and frames to a {@link SpillFile}. For the frame loop's thread. */
public final class Spilling {
    /** The features of the latest keyframes stay in memory, since every frame needs them. */
    private static final int RECENT_KEYFRAMES = 12;

    private final SpillFile file = new SpillFile();
    private final Queue<Features> recent = EvictingQueue.create(RECENT_KEYFRAMES);

    /** The bearings stay in memory, since adjustments read them in any order. */
    public Features of(Features features) {
        Keypoints points = features.keypoints();
        Descriptors rows = features.descriptors().complete();
        boolean binary = rows.isBinary();
        int length = rows.length();
        recent.add(features);
        return features.withSources(
                file.keep(points, Blobs.of(points), Blobs::keypoints),
                file.keep(rows, Blobs.of(rows), blob -> Blobs.descriptors(blob, binary, length)));
    }

    public FramePose of(FramePose pose) {
        Observations seen = pose.observations();
        return seen.size() == 0
                ? pose
                : pose.withObservations(seen.withSource(file.keep(seen, Blobs.of(seen), Blobs::observations)));
    }
}
