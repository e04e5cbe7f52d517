package dev.loupe.sensors;

import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.MetricScale;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What is known, without GPS, of which way is up in a map. On a straight track nothing else gives the roll.
 *
 * @param cameras some keyframes' rotations, turned upright where they are known to hang upside down
 */
record Attitude(boolean isFromGravity, Mounting mounting, List<Rotation> cameras) {
    /** What may be assumed of how the camera was held. */
    enum Mounting {
        UPRIGHT,
        /** Or looking straight up. */
        UPSIDE_DOWN,
        /** A rig's axes may point anywhere. */
        ANY
    }

    private static final Vec3 UP = new Vec3(0, 0, 1);
    private static final Rotation HALF_ROLL = Rotation.exp(new Vec3(0, 0, Math.PI));

    /** An upside-down camera's y axis rises by more than this, or it looks within this of the zenith. */
    private static final double UPSIDE_DOWN_MARGIN = Math.toRadians(30);

    private static final double GRAVITY_SIGMA = Math.toRadians(0.5);
    private static final double ROLL_SIGMA = Math.toRadians(4);
    private static final double PITCH_SIGMA = Math.toRadians(40);
    private static final int MAX_CAMERAS = 16;

    /** A map that is on Earth already shows how its cameras hung. */
    static Attitude of(MapFrame frame, Mounting given) {
        int[] keyframes = frame.store().members(frame.map());
        boolean onEarth = frame.scale().flatMap(MetricScale::origin).isPresent();
        List<Rotation> cameras = Spread.evenly(keyframes.length, MAX_CAMERAS)
                .mapToObj(i -> frame.store().worldFromKeyframe(keyframes[i]).rotation())
                .map(camera -> {
                    boolean hangs = onEarth ? hangs(camera.inverse().apply(UP)) : given == Mounting.UPSIDE_DOWN;
                    return hangs ? camera.times(HALF_ROLL) : camera;
                })
                .toList();
        return new Attitude(
                frame.scale().filter(MetricScale::isVerticalMeasured).isPresent(), given, cameras);
    }

    private static boolean hangs(Vec3 upInCamera) {
        return upInCamera.y() > Math.sin(UPSIDE_DOWN_MARGIN);
    }

    /** Whether most cameras would be the other way up than they are taken to be. */
    boolean isUpsideDown(Rotation earthFromWorld) {
        long overturned = cameras.stream()
                .map(camera -> earthFromWorld.times(camera).inverse().apply(UP))
                .filter(up -> hangs(up) || (mounting == Mounting.UPRIGHT && up.z() > Math.cos(UPSIDE_DOWN_MARGIN)))
                .count();
        return !isFromGravity && mounting != Mounting.ANY && 2 * overturned > cameras.size();
    }

    /** In sigmas. People keep the horizon level, and look ahead or down more often than up or upside down. */
    DoubleStream errors(Rotation earthFromWorld) {
        Vec3 up = earthFromWorld.inverse().apply(UP);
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
