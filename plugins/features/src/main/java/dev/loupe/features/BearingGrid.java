package dev.loupe.features;

import dev.loupe.api.feature.Features;
import dev.loupe.api.math.Vec3;

/** A lookup table of features by direction. It wraps round the sphere, so it serves any lens. */
final class BearingGrid {
    private static final int COLUMNS = 256;
    private static final int ROWS = 48;

    private final int[] firstOfCell = new int[COLUMNS * ROWS + 1];
    private final int[] sorted;

    BearingGrid(Features features) {
        int[] cells = new int[features.size()];
        for (int i = 0; i < cells.length; i++) {
            Vec3 bearing = features.bearing(i);
            cells[i] =
                    row(bearing.y()) * COLUMNS + Math.floorMod(column(Math.atan2(bearing.x(), bearing.z())), COLUMNS);
            firstOfCell[cells[i]]++;
        }
        for (int cell = 1; cell < firstOfCell.length; cell++) {
            firstOfCell[cell] += firstOfCell[cell - 1];
        }
        sorted = new int[cells.length];
        for (int i = cells.length - 1; i >= 0; i--) {
            sorted[--firstOfCell[cells[i]]] = i;
        }
    }

    /** Fills {@code found} with at least all features within {@code radius} radians, and returns how many. */
    int near(Vec3 centre, double radius, int[] found) {
        double level = Math.hypot(centre.x(), centre.z());
        // Near a pole a window spans every azimuth; elsewhere x / sqrt(1 - x * x) bounds the arc sine.
        double sine = radius / level;
        double spread = sine < 0.9 ? sine / Math.sqrt(1 - sine * sine) : Math.PI;
        double azimuth = Math.atan2(centre.x(), centre.z());
        int columns = Math.min(COLUMNS, column(azimuth + spread) - column(azimuth - spread) + 1);
        int first = Math.floorMod(column(azimuth - spread), COLUMNS);
        int count = 0;
        for (int row = row(centre.y() - radius); row <= row(centre.y() + radius); row++) {
            count = collect(row * COLUMNS + first, row * COLUMNS + Math.min(first + columns, COLUMNS), found, count);
            if (first + columns > COLUMNS) {
                count = collect(row * COLUMNS, row * COLUMNS + first + columns - COLUMNS, found, count);
            }
        }
        return count;
    }

    private int collect(int firstCell, int endCell, int[] found, int count) {
        int length = firstOfCell[endCell] - firstOfCell[firstCell];
        System.arraycopy(sorted, firstOfCell[firstCell], found, count, length);
        return count + length;
    }

    private static int row(double y) {
        return Math.max(0, Math.min(ROWS - 1, (int) ((y + 1) * ROWS / 2)));
    }

    private static int column(double azimuth) {
        return (int) Math.floor((azimuth + Math.PI) * COLUMNS / (2 * Math.PI));
    }
}
