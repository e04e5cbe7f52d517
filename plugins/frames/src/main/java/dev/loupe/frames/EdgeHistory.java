package dev.loupe.frames;

/**
 * Which edges of an image stay where they are while the view changes. It works on small images, in square cells. An
 * edge is steady when its gradients add up over time instead of cancelling.
 */
final class EdgeHistory {
    static final int CELL_PIXELS = 6;

    /** What a cell has shown. */
    enum Kind {
        FLAT,
        MOVING,
        /** A steady edge in one direction, as a lane's line also gives. */
        LINE,
        /** Such an edge that is nearer level than upright. */
        LEDGE,
        /** Steady edges in two directions. */
        PINNED
    }

    /** A cell so far: its gradient energy that stays and that moves, for a pixel, and its highest grey value. */
    record Cell(Kind kind, double steadyEnergy, double movingEnergy, int brightest) {}

    /** The mean squared gradient above that of noise, in grey levels across two pixels. */
    private static final double MIN_TEXTURE_ENERGY = 16;

    /** The share of a steady cell's gradient energy that is in its mean over time. */
    private static final double MIN_STEADY_SHARE = 0.7;

    /** A bonnet's edge shakes, and has the road's changing brightness on one side. */
    private static final double MIN_STEADY_SHARE_OF_LEDGE = 0.5;

    /** The share of the textured cells that must have changed for a frame to count as a new view. */
    private static final double MIN_CHANGED_SHARE = 0.45;

    private final int width;
    private final int height;
    private final float[] sums;
    private final double[] energies;
    private final byte[] brightest;
    private byte[] last = new byte[0];
    private int views;

    EdgeHistory(int width, int height) {
        this.width = width;
        this.height = height;
        sums = new float[2 * width * height];
        energies = new double[columns() * rows()];
        brightest = new byte[width * height];
    }

    int columns() {
        return width / CELL_PIXELS;
    }

    int rows() {
        return height / CELL_PIXELS;
    }

    /** How many different views have been added. */
    int views() {
        return views;
    }

    /** Adds the image unless it shows what the last one did: while the camera stands, everything is steady. */
    boolean offer(byte[] grey) {
        if (views > 0 && !differs(grey)) {
            return false;
        }
        for (int cell = 0; cell < energies.length; cell++) {
            for (int i = 0; i < CELL_PIXELS * CELL_PIXELS; i++) {
                int at = pixel(cell, i);
                int across = grey(grey, at + 1) - grey(grey, at - 1);
                int down = grey(grey, at + width) - grey(grey, at - width);
                sums[2 * at] += across;
                sums[2 * at + 1] += down;
                energies[cell] += across * across + down * down;
                brightest[at] = (byte) Math.max(grey(brightest, at), grey(grey, at));
            }
        }
        last = grey;
        views++;
        return true;
    }

    /** The image's border has no gradient, so its neighbours stand in. */
    private int pixel(int cell, int i) {
        return Math.max(1, Math.min(height - 2, cell / columns() * CELL_PIXELS + i / CELL_PIXELS)) * width
                + Math.max(1, Math.min(width - 2, cell % columns() * CELL_PIXELS + i % CELL_PIXELS));
    }

    private static int grey(byte[] image, int at) {
        return image[at] & 0xFF;
    }

    private boolean differs(byte[] grey) {
        int textured = 0;
        int changed = 0;
        for (int cell = 0; cell < energies.length; cell += 3) {
            double energy = 0;
            double agreement = 0;
            for (int i = 0; i < CELL_PIXELS * CELL_PIXELS; i++) {
                int at = pixel(cell, i);
                for (int step = 1; step <= width; step += width - 1) {
                    int now = grey(grey, at + step) - grey(grey, at - step);
                    int before = grey(last, at + step) - grey(last, at - step);
                    energy += (now * now + before * before) / 2.0;
                    agreement += now * before;
                }
            }
            if (energy > 3 * MIN_TEXTURE_ENERGY * CELL_PIXELS * CELL_PIXELS) {
                textured++;
                changed += agreement < 0.5 * energy ? 1 : 0;
            }
        }
        return changed > MIN_CHANGED_SHARE * textured && changed > energies.length / 100;
    }

    Cell cell(int cell) {
        double[] tensor = new double[3];
        double weight = 1.0 / views / views / CELL_PIXELS / CELL_PIXELS;
        int most = 0;
        for (int i = 0; i < CELL_PIXELS * CELL_PIXELS; i++) {
            int at = pixel(cell, i);
            tensor[0] += weight * sums[2 * at] * sums[2 * at];
            tensor[1] += weight * sums[2 * at] * sums[2 * at + 1];
            tensor[2] += weight * sums[2 * at + 1] * sums[2 * at + 1];
            most = Math.max(most, grey(brightest, at));
        }
        double steady = tensor[0] + tensor[2];
        double moving = energies[cell] / views / CELL_PIXELS / CELL_PIXELS - steady;
        return new Cell(kind(tensor, steady, steady + moving), steady, moving, most);
    }

    /** {@code t} has the entries xx, xy and yy of the mean gradient's structure tensor. */
    private static Kind kind(double[] t, double steady, double all) {
        if (all < MIN_TEXTURE_ENERGY) {
            return Kind.FLAT;
        }
        boolean level = t[2] > 2 * t[0];
        if (steady < (level ? MIN_STEADY_SHARE_OF_LEDGE : MIN_STEADY_SHARE) * all) {
            return Kind.MOVING;
        }
        double weaker = (steady - Math.hypot(t[0] - t[2], 2 * t[1])) / 2;
        if (weaker > 0.15 * steady && weaker > all - steady) {
            return Kind.PINNED;
        }
        return level ? Kind.LEDGE : Kind.LINE;
    }
}
