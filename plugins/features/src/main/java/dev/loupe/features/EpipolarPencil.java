package dev.loupe.features;

import dev.loupe.api.feature.Features;
import dev.loupe.api.feature.Gate;
import dev.loupe.api.math.Vec3;

/** A lookup table of features by the epipolar planes that pass near them, for bands too long for a window to help. */
final class EpipolarPencil implements NearestMatches.Shortlist {
    private static final int PLANES = 512;

    private final Gate gate;
    private final Vec3 first;
    private final Vec3 second;
    private final int[] firstOfPlane = new int[PLANES + 1];
    private final int[] sorted;

    EpipolarPencil(Features candidates, Gate gate) {
        this.gate = gate;
        first = gate.epipole().perpendicular();
        second = gate.epipole().cross(first);
        int[] from = new int[candidates.size()];
        int[] planes = new int[candidates.size()];
        for (int i = 0; i < from.length; i++) {
            Vec3 normal = gate.epipole().cross(candidates.bearing(i));
            // Near the epipole a feature is close to every plane.
            double spread = Math.asin(Math.min(1, gate.bandPixels() * candidates.sigma(i) / normal.norm()));
            int reach = (int) Math.ceil(spread / Math.PI * PLANES);
            from[i] = planeOf(normal) - reach + PLANES;
            planes[i] = Math.min(PLANES, 2 * reach + 1);
            for (int n = 0; n < planes[i]; n++) {
                firstOfPlane[(from[i] + n) % PLANES]++;
            }
        }
        for (int plane = 1; plane <= PLANES; plane++) {
            firstOfPlane[plane] += firstOfPlane[plane - 1];
        }
        sorted = new int[firstOfPlane[PLANES]];
        for (int i = from.length - 1; i >= 0; i--) {
            for (int n = 0; n < planes[i]; n++) {
                sorted[--firstOfPlane[(from[i] + n) % PLANES]] = i;
            }
        }
    }

    private int planeOf(Vec3 normal) {
        return (int) ((Math.atan2(normal.dot(second), normal.dot(first)) / Math.PI + 1) * PLANES) % PLANES;
    }

    @Override
    public int fill(int query, int[] candidates) {
        int plane = planeOf(gate.bandNormal(query));
        int count = firstOfPlane[plane + 1] - firstOfPlane[plane];
        System.arraycopy(sorted, firstOfPlane[plane], candidates, 0, count);
        return count;
    }
}
