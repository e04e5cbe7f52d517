package dev.loupe.testkit.sim;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A patterned box on the road, at one moment. Its pattern moves with it, so its features mislead a tracker. */
public final class Van {
    private static final Texture PAINT = new Texture(7, 9, 9, 40, 120, 100);
    private static final Vec3 HALF_SIZE = new Vec3(0.95, 1.1, 2.5);
    private static final double LANE = 3.5;

    private final Pose vanFromWorld;
    private final double patternOffset;

    private Van(Pose worldFromVan, double patternOffset) {
        vanFromWorld = worldFromVan.inverse();
        this.patternOffset = patternOffset;
    }

    /** The vans within sight at a frame of a route: oncoming ones on the left, and slower ones on the right. */
    public static List<Van> along(List<Pose> route, int frame) {
        List<Van> vans = new ArrayList<>();
        for (int start = 0; start < 2 * route.size(); start += 25) {
            place(route, start - 0.8 * frame, -LANE, start).ifPresent(vans::add);
        }
        for (int start = 4; start < route.size(); start += 20) {
            place(route, start + 0.7 * frame, LANE, start).ifPresent(vans::add);
        }
        Vec3 camera = route.get(frame).translation();
        return vans.stream()
                .filter(van -> van.vanFromWorld.apply(camera).norm() < 2 * Town.PITCH)
                .toList();
    }

    private static Optional<Van> place(List<Pose> route, double frame, double aside, int pattern) {
        if (frame < 0 || frame >= route.size() - 1) {
            return Optional.empty();
        }
        Pose onRoute = route.get((int) frame).towards(route.get((int) frame + 1), frame % 1);
        Vec3 offset = new Vec3(aside, Route.CAMERA_HEIGHT - HALF_SIZE.y(), 0);
        return Optional.of(new Van(onRoute.times(new Pose(Rotation.IDENTITY, offset)), pattern));
    }

    /** How far along a unit ray the van is hit; infinite if it is missed. */
    double distance(Vec3 origin, Vec3 ray) {
        Vec3 from = vanFromWorld.apply(origin);
        Vec3 along = vanFromWorld.rotation().apply(ray);
        Vec3 middle = new Vec3(-from.x() / along.x(), -from.y() / along.y(), -from.z() / along.z());
        Vec3 half = new Vec3(
                HALF_SIZE.x() / Math.abs(along.x()),
                HALF_SIZE.y() / Math.abs(along.y()),
                HALF_SIZE.z() / Math.abs(along.z()));
        double enter = Math.max(middle.x() - half.x(), Math.max(middle.y() - half.y(), middle.z() - half.z()));
        double leave = Math.min(middle.x() + half.x(), Math.min(middle.y() + half.y(), middle.z() + half.z()));
        return enter > 0 && enter < leave ? enter : Double.POSITIVE_INFINITY;
    }

    double shade(Vec3 hit, double footprint) {
        Vec3 own = vanFromWorld.apply(hit);
        return PAINT.sample(own.x() + own.z() + patternOffset, own.y() + 0.37 * patternOffset, footprint);
    }
}
