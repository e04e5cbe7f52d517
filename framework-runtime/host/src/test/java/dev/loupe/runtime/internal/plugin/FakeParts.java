package dev.loupe.runtime.internal.plugin;

import dev.loupe.api.feature.Detector;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Needs;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.slam.Tracker;
import java.util.List;
import java.util.Optional;

/** A plugin whose parts only declare things. */
public final class FakeParts implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(Corners.class, Blobs.class, FromPoints.class, FromBearings.class, Follower.class, Store.class);
    }

    enum Spread {
        EVEN_GRID,
        STRONGEST
    }

    record Share(@Option(value = "0.5", doc = "") double share) {}

    record CornerOptions(
            @Option(value = "20", min = 1, max = 255, doc = "")
            int threshold,

            Share group,
            @Option(value = "even-grid", doc = "") Spread spread) {
        CornerOptions {
            if (threshold == 13 && group.share() > 1) {
                throw new IllegalArgumentException("13 needs a share up to 1");
            }
        }
    }

    record SolverOptions(@Option(value = "100", doc = "") int samples) {}

    record FollowerOptions(
            @Option(value = "from-bearings", doc = "") @Needs(Capability.POSE_FROM_BEARINGS)
            PoseSolver starter) {}

    @Part(name = "corners", doc = "")
    abstract static class Corners implements Detector {
        Corners(CornerOptions options) {}
    }

    @Part(name = "blobs", doc = "")
    abstract static class Blobs implements Detector {
        Blobs(Optional<Tracker> tracker) {}
    }

    @Part(name = "from-points", doc = "", offers = Capability.POSE_FROM_POINTS)
    abstract static class FromPoints implements PoseSolver {}

    @Part(name = "from-bearings", doc = "", offers = Capability.POSE_FROM_BEARINGS)
    abstract static class FromBearings implements PoseSolver {
        FromBearings(SolverOptions options) {}
    }

    @Part(name = "follower", doc = "")
    abstract static class Follower implements Tracker {
        Follower(FollowerOptions options, Detector detector, @Needs(Capability.POSE_FROM_POINTS) PoseSolver solver) {}
    }

    @Part(name = "store", doc = "")
    abstract static class Store implements MapStore {}
}
