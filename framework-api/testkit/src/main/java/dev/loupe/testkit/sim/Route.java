package dev.loupe.testkit.sim;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.stream.IntStream;

/** Exact world-from-camera poses of a drive through a {@link Town}, one a frame. */
public final class Route {
    /** The camera's height above the road in metres. */
    public static final double CAMERA_HEIGHT = 1.65;

    private static final double TURN_RADIUS = 10;
    private static final double STRAIGHT = Town.PITCH - 2 * TURN_RADIUS;
    private static final double SIDE = STRAIGHT + Math.PI / 2 * TURN_RADIUS;

    /** The metres of one lap round a block. */
    public static final double LAP = 4 * SIDE;

    private Route() {}

    /** Clockwise round one block, {@code step} metres a frame; beyond one {@link #LAP} it passes its start again. */
    public static List<Pose> roundBlock(double metres, double step) {
        return IntStream.rangeClosed(0, (int) (metres / step))
                .mapToObj(i -> sway(onLap(i * step), i * step))
                .toList();
    }

    /** Along one street. */
    public static List<Pose> straight(double metres, double step) {
        return IntStream.rangeClosed(0, (int) (metres / step))
                .mapToObj(i -> sway(level(0, 0, i * step), i * step))
                .toList();
    }

    /** Turns right and left alternately, every two blocks. The speed varies by a third about its mean. */
    public static List<Pose> zigzag(double metres, int frames) {
        double waves = 2 * Math.PI * Math.max(1, Math.round(metres / 130));
        return IntStream.range(0, frames)
                .mapToDouble(i -> i / (frames - 1.0))
                .map(share -> metres * (share + Math.sin(waves * share) / waves / 3))
                .mapToObj(distance -> sway(onZigzag(distance), distance))
                .toList();
    }

    private static Pose onZigzag(double distance) {
        double straight = STRAIGHT + Town.PITCH;
        double leg = SIDE + Town.PITCH;
        int legs = (int) (distance / leg);
        double along = distance - legs * leg;
        double heading = Math.max(0, along - straight) / TURN_RADIUS;
        double aside = TURN_RADIUS * (1 - Math.cos(heading));
        double ahead = TURN_RADIUS + Math.min(along, straight) + TURN_RADIUS * Math.sin(heading);
        double corner = (legs - legs % 2) * Town.PITCH;
        return legs % 2 == 0
                ? level(heading, corner + aside, corner + ahead)
                : level(Math.PI / 2 - heading, corner + ahead, corner + 2 * Town.PITCH + aside);
    }

    private static Pose onLap(double distance) {
        double along = distance % SIDE;
        double heading = Math.max(0, along - STRAIGHT) / TURN_RADIUS;
        Pose onFirstSide = level(
                heading,
                TURN_RADIUS * (1 - Math.cos(heading)),
                TURN_RADIUS + Math.min(along, STRAIGHT) + TURN_RADIUS * Math.sin(heading));
        Vec3 middle = new Vec3(Town.PITCH / 2, 0, Town.PITCH / 2);
        Rotation quarters = Rotation.exp(new Vec3(0, Math.PI / 2 * Math.floor(distance / SIDE), 0));
        return new Pose(quarters, middle.minus(quarters.apply(middle))).times(onFirstSide);
    }

    private static Pose level(double heading, double x, double z) {
        return new Pose(Rotation.exp(new Vec3(0, heading, 0)), new Vec3(x, -CAMERA_HEIGHT, z));
    }

    /** A car pitches, rolls and wanders a little, so no lap repeats another exactly. */
    private static Pose sway(Pose pose, double distance) {
        Rotation tilt = Rotation.exp(new Vec3(0.004 * Math.sin(0.9 * distance), 0, 0.005 * Math.sin(0.37 * distance)));
        return pose.times(new Pose(tilt, new Vec3(0.4 * Math.sin(0.11 * distance), 0, 0)));
    }
}
