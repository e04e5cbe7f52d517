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
            cells[i] = row(bearing.y()) * COLUMNS + column(bearing.x(), bearing.z());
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
        double x = centre.x();
        double z = centre.z();
        // The window's sides are the centre's heading, turned both ways; near a pole it has none.
        double sine = radius / Math.sqrt(x * x + z * z);
        int first = 0;
        int columns = COLUMNS;
        if (sine < 0.9) {
            double cosine = Math.sqrt(1 - sine * sine);
            first = column(x * cosine - z * sine, z * cosine + x * sine);
            columns = Math.floorMod(column(x * cosine + z * sine, z * cosine - x * sine) - first, COLUMNS) + 1;
        }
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

    /** Grows with the heading, as atan2 would at many times the cost. */
    private static int column(double x, double z) {
        double side = x / (Math.abs(x) + Math.abs(z));
        double quarters = z >= 0 ? 1 + side : 3 - side;
        return Math.min(COLUMNS - 1, (int) (quarters * COLUMNS / 4));
    }
}
