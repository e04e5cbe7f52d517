package dev.loupe.flow;

/**
 * Finds the shift of a square of one image in another, by Lucas and Kanade's steps. It is scratch space for one thread.
 *
 * <p>The square lies on whole pixels, so its slopes are integers. Each step needs their products with the other image
 * between its pixels, and those are bilinear in the products at the four whole shifts around. So the pixels are read
 * again only when the shift crosses into another cell.
 */
final class FlowWindow {
    private static final int MAX_STEPS = 12;
    private static final double MIN_STEP_PIXELS = 0.02;

    /** A square has no texture below this mean squared slope in its weakest direction, in grey levels a pixel. */
    private static final double MIN_SQUARED_SLOPE = 0.1;

    private final int side;

    /** The length of a row in the arrays, which have a border of one pixel. */
    private final int stride;

    private final byte[] square;
    private final byte[] seen;

    /** Twice the slopes, with y in the upper half of each long, so that one product serves for both. */
    private final long[] slopes;

    /** The slopes' products with the square itself, and with the other image at the corners of the shift's cell. */
    private long own;

    private final long[] corners = new long[4];

    /** The normal matrix of the doubled slopes, and its smaller eigenvalue. */
    private double xx;

    private double xy;
    private double yy;
    private double weakest;
    private int left;
    private int top;
    private double flowX;
    private double flowY;
    private int cellX;
    private int cellY;

    FlowWindow(int side) {
        this.side = side;
        stride = side + 2;
        square = new byte[stride * stride];
        seen = new byte[stride * stride];
        slopes = new long[side * stride];
    }

    /** Takes the square round a place. False if that lies outside the image, or has no texture. */
    boolean cut(PixelArray image, double x, double y) {
        if (!(x > -1 && y > -1 && x < image.width() && y < image.height())) {
            return false;
        }
        left = (int) Math.floor(x + 1 - side / 2.0);
        top = (int) Math.floor(y + 1 - side / 2.0);
        image.copy(left - 1, top - 1, stride, stride, square);
        measureSlopes();
        weakest = (xx + yy - Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
        return weakest > 4 * MIN_SQUARED_SLOPE * side * side;
    }

    /** One flat loop is much quicker than short rows, so the last two slopes of each row count as zero. */
    private void measureSlopes() {
        long sumXx = 0;
        long sumXy = 0;
        long sumYy = 0;
        long sumOwn = 0;
        int column = 0;
        for (int i = 0; i < slopes.length - 2; i++) {
            int inside = (column - side) >> 31;
            int x = inside & ((square[i + stride + 2] & 0xFF) - (square[i + stride] & 0xFF));
            int y = inside & ((square[i + 2 * stride + 1] & 0xFF) - (square[i + 1] & 0xFF));
            long both = x + ((long) y << 32);
            slopes[i] = both;
            sumOwn += both * (square[i + stride + 1] & 0xFF);
            sumXx += (long) x * x;
            sumXy += (long) x * y;
            sumYy += (long) y * y;
            column = (column + 1) & ((column + 1 - stride) >> 31);
        }
        xx = sumXx;
        xy = sumXy;
        yy = sumYy;
        own = sumOwn;
    }

    /** Seeks the square from a guess at its shift. False if it leaves the image. */
    boolean align(PixelArray image, double guessX, double guessY) {
        flowX = guessX;
        flowY = guessY;
        double scale = -2 / (xx * yy - xy * xy);
        double lastX = 0;
        double lastY = 0;
        for (int step = 0; step < MAX_STEPS; step++) {
            if (!(left + flowX > -side
                    && top + flowY > -side
                    && left + flowX < image.width()
                    && top + flowY < image.height())) {
                return false;
            }
            if (step == 0 || Math.floor(flowX) != cellX || Math.floor(flowY) != cellY) {
                enterCell(image);
            }
            double alongX = mismatch(0);
            double alongY = mismatch(32);
            double stepX = scale * (yy * alongX - xy * alongY);
            double stepY = scale * (xx * alongY - xy * alongX);
            // Central differences understate a sharp slope, so steps overshoot.
            double share = stepX * lastX + stepY * lastY < 0 ? 0.5 : 1;
            lastX = share * stepX;
            lastY = share * stepY;
            flowX += lastX;
            flowY += lastY;
            if (lastX * lastX + lastY * lastY < MIN_STEP_PIXELS * MIN_STEP_PIXELS) {
                break;
            }
        }
        return true;
    }

    private void enterCell(PixelArray image) {
        cellX = (int) Math.floor(flowX);
        cellY = (int) Math.floor(flowY);
        image.copy(left + cellX, top + cellY, stride, side + 1, seen);
        long upperLeft = -own;
        long upperRight = -own;
        long lowerLeft = -own;
        long lowerRight = -own;
        for (int i = 0; i < slopes.length - 2; i++) {
            long both = slopes[i];
            upperLeft += both * (seen[i] & 0xFF);
            upperRight += both * (seen[i + 1] & 0xFF);
            lowerLeft += both * (seen[i + stride] & 0xFF);
            lowerRight += both * (seen[i + stride + 1] & 0xFF);
        }
        corners[0] = upperLeft;
        corners[1] = upperRight;
        corners[2] = lowerLeft;
        corners[3] = lowerRight;
    }

    /** The differences between the two squares times their slopes: in x from bit 0, and in y from bit 32. */
    private double mismatch(int bit) {
        double right = flowX - cellX;
        double upper = (1 - right) * half(corners[0], bit) + right * half(corners[1], bit);
        double lower = (1 - right) * half(corners[2], bit) + right * half(corners[3], bit);
        return upper + (flowY - cellY) * (lower - upper);
    }

    /** A negative lower half has borrowed from the upper. */
    private static int half(long both, int bit) {
        return (int) ((both + ((1L << bit) >> 1)) >> bit);
    }

    /** The shift, in the weakest direction, that would make the aligned squares differ as much as they do. */
    double misfit() {
        int right = (int) (256 * (flowX - cellX));
        int down = (int) (256 * (flowY - cellY));
        long squares = 0;
        int column = 0;
        for (int i = 0; i < slopes.length - 2; i++) {
            int upper = (256 - right) * (seen[i] & 0xFF) + right * (seen[i + 1] & 0xFF);
            int lower = (256 - right) * (seen[i + stride] & 0xFF) + right * (seen[i + stride + 1] & 0xFF);
            int between = (upper * (256 - down) + lower * down + (1 << 15)) >> 16;
            int difference = ((column - side) >> 31) & (between - (square[i + stride + 1] & 0xFF));
            squares += (long) difference * difference;
            column = (column + 1) & ((column + 1 - stride) >> 31);
        }
        return 2 * Math.sqrt(squares / weakest);
    }

    double flowX() {
        return flowX;
    }

    double flowY() {
        return flowY;
    }
}
