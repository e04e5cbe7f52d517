package dev.loupe.sensors;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.stream.DoubleStream;

/** What is known, without GPS, of which way is up in a map. On a straight track nothing else gives the roll. */
record Attitude(boolean isFromGravity, List<Rotation> cameras) {
    private static final double GRAVITY_SIGMA = Math.toRadians(0.5);
    private static final double ROLL_SIGMA = Math.toRadians(4);
    private static final double PITCH_SIGMA = Math.toRadians(40);
    private static final int MAX_CAMERAS = 16;

    static Attitude of(MapFrame frame) {
        int[] keyframes = frame.store().members(frame.map());
        return new Attitude(
                frame.scale().filter(MetricScale::isVerticalMeasured).isPresent(),
                Spread.evenly(keyframes.length, MAX_CAMERAS)
                        .mapToObj(i ->
                                frame.store().worldFromKeyframe(keyframes[i]).rotation())
                        .toList());
    }

    /** In sigmas. People keep the horizon level, and look ahead or down more often than up or upside down. */
    DoubleStream errors(Rotation earthFromWorld) {
        Vec3 up = earthFromWorld.inverse().apply(new Vec3(0, 0, 1));
        if (isFromGravity) {
            return DoubleStream.of(up.x(), up.y(), up.z() - 1).map(error -> error / GRAVITY_SIGMA);
        }
        return cameras.stream()
                .map(camera -> camera.inverse().apply(up))
                .flatMapToDouble(inCamera -> DoubleStream.of(
                        inCamera.x() / ROLL_SIGMA,
                        Math.max(0, inCamera.y()) / ROLL_SIGMA,
                        inCamera.z() / PITCH_SIGMA,
                        Math.max(0, inCamera.z()) / PITCH_SIGMA))
                .map(error -> DenseFit.robust(error, 3) / Math.sqrt(cameras.size()));
    }
}
