package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.OptionalDouble;

/** Measures the camera's height above the road between two frames, in two ways that must agree. Keeps no state. */
record RoadGauge(CameraModel camera, double agreement, int minPoints, long seed) {
    /** With less travel, in camera heights, the road has moved too little to measure. */
    private static final double MIN_TRAVEL_IN_HEIGHTS = 0.2;
    /** Travel this far from the optical axis, in radians, is not that of a camera facing along the road. */
    private static final double MAX_SLANT = Math.toRadians(40);

    /**
     * One attempt.
     *
     * @param tooSoon whether to wait for more travel from the same earlier frame
     * @param height in the unit of the given pose
     */
    record Reading(boolean tooSoon, OptionalDouble height) {
        static final Reading NOTHING = new Reading(false, OptionalDouble.empty());

        static Reading of(double height) {
            return new Reading(false, OptionalDouble.of(height));
        }
    }

    /** An {@code expectedHeight}, in the unit of the pose, shortens the search; NaN if there is none. */
    Reading measure(Frame before, Frame now, Pose nowFromBefore, double expectedHeight) {
        Vec3 travel = nowFromBefore.translation().times(-1);
        if (!(Math.abs(travel.unit().z()) > Math.cos(MAX_SLANT))) {
            return Reading.NOTHING;
        }
        // A vehicle moves along the road, so its travel gives the road's pitch, whatever the mounting and the springs.
        Rotation cameraFromView = Rotation.exp(new Vec3(-Math.atan(travel.y() / travel.z()), 0, 0));
        Vec3 direction = cameraFromView.inverse().apply(travel).unit();
        RoadView view = RoadView.of(camera, cameraFromView).orElse(null);
        if (view == null) {
            return Reading.NOTHING;
        }
        try (Mats mats = new Mats()) {
            RoadView.Lane lane = view.lane(now.mask().map(mask -> view.resample(mask, cameraFromView, mats)), mats);
            RoadMatcher matcher = new RoadMatcher(
                    view,
                    view.resample(now.image(), cameraFromView, mats),
                    view.resample(
                            before.image(), nowFromBefore.rotation().inverse().times(cameraFromView), mats),
                    lane.mask(),
                    mats);
            double heights = matcher.sweep(direction, travel.norm() / expectedHeight);
            if (heights < MIN_TRAVEL_IN_HEIGHTS) {
                return new Reading(true, OptionalDouble.empty());
            }
            List<RoadMatcher.Pair> pairs = matcher.match(direction.times(heights));
            OptionalDouble byPlane = new RoadPlane(pairs, direction, view.focal()).height(minPoints, seed);
            OptionalDouble byHomography = RoadHomography.height(pairs, view.focal(), minPoints);
            boolean agreed = byPlane.isPresent()
                    && byHomography.isPresent()
                    && Math.abs(byPlane.getAsDouble() / byHomography.getAsDouble() - 1) <= agreement;
            if (lane.thin() && !agreed) {
                // A thin strip seldom fixes a homography's eight numbers, so the sweep is the second opinion.
                return byPlane.isPresent() && Math.abs(1 / byPlane.getAsDouble() - heights) <= RoadMatcher.TRAVEL_STEP
                        ? Reading.of(travel.norm() * byPlane.getAsDouble())
                        : Reading.NOTHING;
            }
            return agreed
                    ? Reading.of(travel.norm() * (byPlane.getAsDouble() + byHomography.getAsDouble()) / 2)
                    : Reading.NOTHING;
        }
    }
}
