package dev.loupe.cli;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.Samples;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Once round a heap of patterned balls and blocks, from so far that it fills most of the picture.
 *
 * @param degrees the field of view
 * @param step the degrees from one frame to the next; its sign is the way round
 */
public record SimulatedOrbit(double degrees, double step, Backdrop backdrop) {
    public static final int WIDTH = 560;
    public static final int HEIGHT = 420;

    private static final double FLOOR_DEPTH = 1;
    private static final double ELEVATION_RADIANS = 0.35;
    private static final List<Solid> HEAP = heap();

    /** What is seen beside the heap. */
    public enum Backdrop {
        BLACK,
        /** It moves with the heap, and the camera is in a hand. */
        FLOOR,
        /** It stays in place, as behind a turntable. */
        STILL
    }

    private record Solid(Vec3 centre, double size, boolean round) {
        /** Along a unit ray; infinite if that misses. */
        double distance(Vec3 origin, Vec3 ray) {
            Vec3 to = centre.minus(origin);
            double along = to.dot(ray);
            double inside = (round ? 1 : 3) * size * size - to.dot(to) + along * along;
            if (inside < 0 || round) {
                return inside < 0 ? Double.POSITIVE_INFINITY : along - Math.sqrt(inside);
            }
            double enter =
                    Math.max(face(to.x(), ray.x(), -1), Math.max(face(to.y(), ray.y(), -1), face(to.z(), ray.z(), -1)));
            double leave =
                    Math.min(face(to.x(), ray.x(), 1), Math.min(face(to.y(), ray.y(), 1), face(to.z(), ray.z(), 1)));
            return enter < leave ? enter : Double.POSITIVE_INFINITY;
        }

        private double face(double middle, double direction, int side) {
            return middle / direction + side * size / Math.abs(direction);
        }
    }

    private static List<Solid> heap() {
        Samples samples = new Samples(7);
        return IntStream.range(0, 14)
                .mapToObj(i -> new Solid(samples.vector(0.5), samples.uniform(0.2, 0.38), i % 3 > 0))
                .toList();
    }

    public Calibration calibration() {
        return Calibration.ofFieldOfView(WIDTH, HEIGHT, degrees);
    }

    /** It ends a step before its start. */
    public List<Pose> route() {
        double range = 1.5 / Math.sin(Math.toRadians(degrees) / 2);
        double hand = backdrop == Backdrop.FLOOR ? 1 : 0;
        return IntStream.range(0, (int) Math.round(360 / Math.abs(step)))
                .mapToObj(i -> {
                    double angle = Math.toRadians(step * i);
                    Rotation facing = Rotation.exp(new Vec3(0, angle, 0))
                            .times(Rotation.exp(new Vec3(hand * 0.06 * Math.sin(3 * angle) - ELEVATION_RADIANS, 0, 0)));
                    Vec3 sway = new Vec3(Math.sin(5 * angle), Math.sin(4 * angle), Math.sin(2 * angle));
                    return new Pose(
                            facing.times(Rotation.exp(sway.times(hand * 0.12 / range))),
                            facing.apply(new Vec3(0, 0, -range)));
                })
                .toList();
    }

    public List<Image> film() {
        List<Pose> route = route();
        return IntStream.range(0, route.size())
                .parallel()
                .mapToObj(i -> picture(route.get(i), backdrop == Backdrop.STILL ? route.get(0) : route.get(i), i))
                .toList();
    }

    /** Four rays a pixel, and some noise. */
    private Image picture(Pose atHeap, Pose atFloor, int seed) {
        double focal = calibration().number("fx");
        SplittableRandom noise = new SplittableRandom(seed);
        byte[] grey = new byte[WIDTH * HEIGHT];
        for (int i = 0; i < grey.length; i++) {
            int row = i / WIDTH;
            double sum = 0;
            for (int quarter = 0; quarter < 4; quarter++) {
                double x = i % WIDTH + (quarter % 2 == 0 ? 0.25 : 0.75) - WIDTH / 2.0;
                double y = row + (quarter < 2 ? 0.25 : 0.75) - HEIGHT / 2.0;
                sum += shade(new Vec3(x, y, focal).unit(), atHeap, atFloor);
            }
            grey[i] = (byte) Math.round(sum / 4 + noise.nextDouble(-2, 2));
        }
        return Image.of(grey, WIDTH, HEIGHT);
    }

    private double shade(Vec3 bearing, Pose atHeap, Pose atFloor) {
        Vec3 ray = atHeap.rotation().apply(bearing);
        double nearest = Double.POSITIVE_INFINITY;
        for (Solid solid : HEAP) {
            nearest = Math.min(nearest, solid.distance(atHeap.translation(), ray));
        }
        if (Double.isFinite(nearest)) {
            return pattern(atHeap.translation().plus(ray.times(nearest)), 1);
        }
        Vec3 down = atFloor.rotation().apply(bearing);
        if (backdrop == Backdrop.BLACK || down.y() < 0.1) {
            return 8;
        }
        Vec3 onFloor = atFloor.translation()
                .plus(down.times((FLOOR_DEPTH - atFloor.translation().y()) / down.y()));
        return pattern(onFloor, 0.7);
    }

    /** Cubes of two sizes and random greys, askew to every face. */
    private static double pattern(Vec3 point, double fineness) {
        Vec3 askew = new Vec3(point.x() + 0.3 * point.y(), point.y() + 0.4 * point.z(), point.z() + 0.2 * point.x());
        return 20 + 110 * (cube(askew.times(5 * fineness)) + cube(askew.times(13 * fineness)));
    }

    private static double cube(Vec3 point) {
        long key = (long) (Math.floor(point.x()) + 1_009 * Math.floor(point.y()) + 1_000_003 * Math.floor(point.z()));
        return new SplittableRandom(key).nextDouble();
    }
}
