package dev.loupe.flow;

import java.util.List;

/** Follows single points from one pyramid into another. It is scratch space for one thread. */
final class PointFlow {
    private static final double MAX_ROUND_TRIP_PIXELS = 1;

    /** A prediction is mostly good to a few pixels, so it is first tried from this level down. */
    private static final int NEAR_LEVEL = 1;

    /** That try stands if the windows differ less than a shift of this size would make them, in any direction. */
    private static final double MAX_MISFIT_PIXELS = 1;

    private final List<PixelArray> from;
    private final List<PixelArray> to;
    private final FlowWindow window;

    PointFlow(Pyramid from, Pyramid to, int side) {
        this.from = from.levels();
        this.to = to.levels();
        window = new FlowWindow(side);
    }

    /** Replaces a point's prediction in {@code ends} by where it is found, or by NaN. */
    void follow(float[] starts, float[] ends, int point) {
        double x = starts[2 * point];
        double y = starts[2 * point + 1];
        double guessX = ends[2 * point] - x;
        double guessY = ends[2 * point + 1] - y;
        boolean fits = descend(NEAR_LEVEL, x, y, guessX, guessY) && window.misfit() < MAX_MISFIT_PIXELS;

        boolean found = fits || descend(Math.min(from.size(), to.size()) - 1, x, y, guessX, guessY);
        double flowX = window.flowX();
        double flowY = window.flowY();
        found = fits || (found && returns(x + flowX, y + flowY, flowX, flowY));
        ends[2 * point] = found ? (float) (x + flowX) : Float.NaN;
        ends[2 * point + 1] = found ? (float) (y + flowY) : Float.NaN;
    }

    /** Says whether the finest level has found it. A coarser one that fails hands on what it was given. */
    private boolean descend(int top, double x, double y, double guessX, double guessY) {
        double flowX = guessX;
        double flowY = guessY;
        boolean found = false;
        for (int level = top; level >= 0; level--) {
            double scale = 1.0 / (1 << level);
            found = window.cut(from.get(level), scale * x, scale * y)
                    && window.align(to.get(level), scale * flowX, scale * flowY);
            if (found) {
                flowX = window.flowX() / scale;
                flowY = window.flowY() / scale;
            }
        }
        return found;
    }

    private boolean returns(double endX, double endY, double flowX, double flowY) {
        return window.cut(to.get(0), endX, endY)
                && window.align(from.get(0), -flowX, -flowY)
                && Math.abs(window.flowX() + flowX) + Math.abs(window.flowY() + flowY) < MAX_ROUND_TRIP_PIXELS;
    }
}
