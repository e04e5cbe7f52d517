package dev.loupe.testkit.sim;

import dev.loupe.api.math.Vec3;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * An endless grid of streets and blocks, each wall with a pattern of its own. The road is the plane y = 0, y points
 * down, and streets run along the lines where x or z is a multiple of {@link #PITCH}. Safe to use from any thread.
 */
public final class Town {
    /** The metres from one street to the next. */
    public static final double PITCH = 44;

    private static final double HALF_STREET = 7;
    private static final double MAX_WALL_HEIGHT = 18;
    private static final double SKY_GREY = 235;
    private static final int MAX_CELLS_CROSSED = 7;
    private static final int MAX_CACHED_WALLS = 400;

    private final long seed;
    private final boolean hasRoad;
    private final boolean repeats;
    private final Texture road;
    private final ConcurrentMap<Long, Texture> walls = new ConcurrentHashMap<>();

    private Town(long seed, boolean hasRoad, boolean repeats) {
        this.repeats = repeats;
        this.hasRoad = hasRoad;
        this.seed = seed;
        road = new Texture(seed, 11, 11, 40, 95, 30);
    }

    public static Town of(long seed) {
        return new Town(seed, true, false);
    }

    /** Every block is the same as every other, and only the road's pattern differs. */
    public static Town repeating(long seed) {
        return new Town(seed, true, true);
    }

    /** The same walls over a bottomless void. */
    public static Town withoutRoad(long seed) {
        return new Town(seed, false, false);
    }

    /** The grey value seen from {@code origin} along a unit {@code ray} that is {@code spread} radians wide. */
    double shade(Vec3 origin, Vec3 ray, double spread, List<Van> traffic) {
        Van van = null;
        double toVan = Double.POSITIVE_INFINITY;
        for (Van other : traffic) {
            double distance = other.distance(origin, ray);
            if (distance < toVan) {
                van = other;
                toVan = distance;
            }
        }
        double backdrop = van == null ? SKY_GREY : van.shade(origin.plus(ray.times(toVan)), toVan * spread);
        return shadeStreet(origin, ray, spread, toVan, backdrop);
    }

    /** What lies within {@code reach}, or else the {@code backdrop}. */
    private double shadeStreet(Vec3 origin, Vec3 ray, double spread, double reach, double backdrop) {
        double toRoad = hasRoad && ray.y() > 0 ? -origin.y() / ray.y() : Double.POSITIVE_INFINITY;
        int column = (int) Math.floor(origin.x() / PITCH);
        int row = (int) Math.floor(origin.z() / PITCH);
        for (int cell = 0; cell < MAX_CELLS_CROSSED; cell++) {
            double enterX = crossing(origin.x(), ray.x(), column, HALF_STREET);
            double enterZ = crossing(origin.z(), ray.z(), row, HALF_STREET);
            double enter = Math.max(enterX, enterZ);
            double leave = Math.min(
                    crossing(origin.x(), ray.x(), column, PITCH - HALF_STREET),
                    crossing(origin.z(), ray.z(), row, PITCH - HALF_STREET));
            if (enter > 0 && enter < leave && enter < Math.min(toRoad, reach)) {
                long block = repeats ? hash(0, 0) : hash(column, row);
                if (-origin.y() - enter * ray.y() < MAX_WALL_HEIGHT - Math.floorMod(block, 9)) {
                    return shadeWall(block, enterX > enterZ, origin.plus(ray.times(enter)), ray, enter * spread);
                }
            }
            double nextX = crossing(origin.x(), ray.x(), column, PITCH);
            double nextZ = crossing(origin.z(), ray.z(), row, PITCH);
            if (Math.min(nextX, nextZ) > toRoad) {
                break;
            }
            column += nextX < nextZ ? (int) Math.copySign(1, ray.x()) : 0;
            row += nextX < nextZ ? 0 : (int) Math.copySign(1, ray.z());
        }
        if (toRoad >= reach) {
            return backdrop;
        }
        return road.sample(
                origin.x() + toRoad * ray.x(), origin.z() + toRoad * ray.z(), toRoad * spread / Math.sqrt(ray.y()));
    }

    /** The distance along a ray, in one axis, to the line {@code depth} metres into a cell from the side it enters. */
    private static double crossing(double start, double direction, int cell, double depth) {
        return (cell * PITCH + (Math.copySign(1, direction) > 0 ? depth : PITCH - depth) - start) / direction;
    }

    private double shadeWall(long block, boolean facesX, Vec3 hit, Vec3 ray, double width) {
        double incidence = facesX ? ray.x() : ray.z();
        Long wall = 4 * block + (facesX ? 0 : 2) + (incidence > 0 ? 0 : 1);
        Texture texture = walls.get(wall);
        if (texture == null) {
            if (walls.size() > MAX_CACHED_WALLS) {
                walls.clear();
            }
            texture = walls.computeIfAbsent(wall, key -> new Texture(key, 10, 9, 28, 135, 90));
        }
        double along = facesX ? hit.z() : hit.x();
        double u = repeats ? along - PITCH * Math.floor(along / PITCH) : along;
        return texture.sample(u, hit.y(), width / Math.sqrt(Math.abs(incidence)));
    }

    private long hash(int column, int row) {
        return new SplittableRandom(seed * 1_000_003 + column * 65_537L + row).nextLong();
    }

    /** Towns that look the same are equal, so pictures of them can be cached. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Town town && seed == town.seed && hasRoad == town.hasRoad && repeats == town.repeats;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(seed);
    }
}
