package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.List;
import org.opencv.core.Mat;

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
     * @param height in the unit of the given pose; NaN if none was found
     */
    record Reading(boolean tooSoon, double height) {
        static final Reading NOTHING = new Reading(false, Double.NaN);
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
        RoadView view = RoadView.of(camera, cameraFromView);
        if (view == null) {
            return Reading.NOTHING;
        }
        try (Mats mats = new Mats()) {
            RoadView.Lane lane = view.lane(now.mask().map(mask -> view.resample(mask, cameraFromView, mats)), mats);
            Rotation beforeFromView = nowFromBefore.rotation().inverse().times(cameraFromView);
            Mat later = view.resample(now.image(), cameraFromView, mats);
            Mat earlier = view.resample(before.image(), beforeFromView, mats);
            RoadMatcher matcher = new RoadMatcher(view, later, earlier, lane.mask(), mats);
            double heights = matcher.sweep(direction, travel.norm() / expectedHeight);
            if (heights < MIN_TRAVEL_IN_HEIGHTS) {
                return new Reading(true, Double.NaN);
            }
            List<RoadMatcher.Pair> pairs = matcher.match(direction.times(heights));
            double byPlane = new RoadPlane(pairs, direction, view.focal()).height(minPoints, seed);
            double byHomography = RoadHomography.height(pairs, view.focal(), minPoints);
            if (Math.abs(byPlane / byHomography - 1) <= agreement) {
                return new Reading(false, travel.norm() * (byPlane + byHomography) / 2);
            }
            // A thin strip seldom fixes a homography's eight numbers, so the sweep is the second opinion.
            boolean swept = lane.thin() && Math.abs(1 / byPlane - heights) <= RoadMatcher.TRAVEL_STEP;
            return swept ? new Reading(false, travel.norm() * byPlane) : Reading.NOTHING;
        }
    }
}
