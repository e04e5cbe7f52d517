package dev.loupe.flow;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The look of a corner in the keyframe where its track began. Flow from frame to frame slides off a corner that grows
 * or shears; aligning this patch, with an affine warp and any gain and offset, does not.
 */
final class Patch {
    private static final int RADIUS = 5;
    static final int MARGIN_PIXELS = RADIUS + 2;

    private static final int SIDE = 2 * RADIUS + 1;
    private static final int AREA = SIDE * SIDE;
    private static final int MAX_STEPS = 6;
    private static final double MIN_STEP_PIXELS = 0.03;

    /** How firmly the warp's shape keeps to its prediction: a corner alone cannot tell its own scale. */
    private static final double SHAPE_PRIOR_WEIGHT = 10;

    private float[] values = new float[0];
    private float[] slopes = values;
    /** The inverse of the normal matrix, once the patch has been aligned. */
    final DMatrixRMaj inverse = new DMatrixRMaj(6, 6);

    /** From the patch to the image: x, y, then the columns of the linear part. */
    private double[] warp;

    private double correlation = 1;

    /** What gives its pixels a deviation of one: where it was cut, and at the last alignment. */
    private float firstGain;

    private float lastGain;

    /** Read only when first aligned, since many tracks end before that. */
    private @Nullable PixelArray source;

    /** The place must lie {@link #MARGIN_PIXELS} pixels inside the image. */
    Patch(PixelArray source, double x, double y) {
        this.source = source;
        warp = new double[] {x, y, 1, 0, 0, 1};
    }

    /** False with too little texture. */
    private boolean read(PixelArray image) {
        int wide = SIDE + 2;
        float[] around = new float[wide * wide];
        image.sampleSquare(x() - RADIUS - 1, y() - RADIUS - 1, wide, around);
        values = new float[AREA];
        slopes = new float[2 * AREA];
        for (int row = 0; row < SIDE; row++) {
            System.arraycopy(around, (row + 1) * wide + 1, values, row * SIDE, SIDE);
        }
        firstGain = normalise(values);
        float gain = firstGain / 2;
        for (int row = 0; row < SIDE; row++) {
            for (int i = row * SIDE, at = (row + 1) * wide + 1; i < (row + 1) * SIDE; i++, at++) {
                slopes[2 * i] = gain * (around[at + 1] - around[at - 1]);
                slopes[2 * i + 1] = gain * (around[at + wide] - around[at - wide]);
            }
        }
        addProducts(0, 0);
        addProducts(1, 0);
        addProducts(1, 1);
        for (int k = 2; k < 6; k++) {
            inverse.data[7 * k] += SHAPE_PRIOR_WEIGHT;
        }
        return CommonOps_DDRM.invertSPD(inverse, inverse);
    }

    /** Each derivative is a slope times 1, u or v, so the normal matrix holds moments of two slopes' product. */
    private void addProducts(int first, int second) {
        double[] moments = new double[9];
        for (int v = -RADIUS, i = 0; v <= RADIUS; v++) {
            float sum = 0;
            float byU = 0;
            float byUu = 0;
            for (int u = -RADIUS; u <= RADIUS; u++, i += 2) {
                float product = slopes[i + first] * slopes[i + second];
                sum += product;
                byU += product * u;
                byUu += product * u * u;
            }
            moments[0] += sum;
            moments[1] += byU;
            moments[2] += sum * v;
            moments[4] += byUu;
            moments[5] += byU * v;
            moments[8] += sum * v * v;
        }
        for (int a = 0; a < 3; a++) {
            for (int b = 0; b < 3; b++) {
                double moment = moments[3 * Math.min(a, b) + Math.max(a, b)];
                inverse.set(2 * a + first, 2 * b + second, moment);
                inverse.set(2 * b + second, 2 * a + first, moment);
            }
        }
    }

    /** To a mean of zero and a deviation of one; returns the gain. */
    private static float normalise(float[] samples) {
        float sum = 0;
        float squares = 0;
        for (float sample : samples) {
            sum += sample;
            squares += sample * sample;
        }
        float mean = sum / AREA;
        float gain = (float) (1 / Math.sqrt(Math.max(0.1, squares / AREA - mean * mean)));
        for (int i = 0; i < AREA; i++) {
            samples[i] = (samples[i] - mean) * gain;
        }
        return gain;
    }

    /**
     * Aligns from a guess, by inverse composition. False if the patch is blank or leaves the image: it is then useless.
     *
     * @param change how the image round the corner is expected to have changed since the last call, as two columns
     */
    boolean align(PixelArray image, double x, double y, double[] change) {
        PixelArray unread = source;
        source = null;
        if (unread != null && !read(unread)) {
            return false;
        }
        warp = compose(
                new double[] {x, y, change[0], change[1], change[2], change[3]},
                new double[] {0, 0, warp[2], warp[3], warp[4], warp[5]});
        float[] seen = new float[AREA];
        double[] total = new double[6];
        double[] gradient = new double[6];
        double[] step = new double[6];
        for (int n = 0; n < MAX_STEPS; n++) {
            if (!sample(image, seen)) {
                return false;
            }
            compare(seen, gradient);
            for (int k = 0; k < 6; k++) {
                gradient[k] -= k < 2 ? 0 : SHAPE_PRIOR_WEIGHT * total[k];
            }
            for (int k = 0; k < 6; k++) {
                step[k] = 0;
                for (int j = 0; j < 6; j++) {
                    step[k] += inverse.data[6 * k + j] * gradient[j];
                }
                total[k] += step[k];
            }
            warp = compose(warp, new double[] {-step[0], -step[1], 1 - step[2], -step[3], -step[4], 1 - step[5]});
            if (Math.abs(step[0]) + Math.abs(step[1]) < MIN_STEP_PIXELS) {
                break;
            }
        }
        return true;
    }

    private void compare(float[] seen, double[] gradient) {
        lastGain = normalise(seen);
        Arrays.fill(gradient, 0);
        float product = 0;
        for (int v = -RADIUS, i = 0; v <= RADIUS; v++) {
            float alongX = 0;
            float alongY = 0;
            float byUx = 0;
            float byUy = 0;
            for (int u = -RADIUS; u <= RADIUS; u++, i++) {
                float x = (seen[i] - values[i]) * slopes[2 * i];
                float y = (seen[i] - values[i]) * slopes[2 * i + 1];
                alongX += x;
                alongY += y;
                byUx += x * u;
                byUy += y * u;
                product += seen[i] * values[i];
            }
            gradient[0] += alongX;
            gradient[1] += alongY;
            gradient[2] += byUx;
            gradient[3] += byUy;
            gradient[4] += alongX * v;
            gradient[5] += alongY * v;
        }
        correlation = product / AREA;
    }

    private static double[] compose(double[] a, double[] b) {
        return new double[] {
            a[0] + a[2] * b[0] + a[4] * b[1], a[1] + a[3] * b[0] + a[5] * b[1],
            a[2] * b[2] + a[4] * b[3], a[3] * b[2] + a[5] * b[3],
            a[2] * b[4] + a[4] * b[5], a[3] * b[4] + a[5] * b[5]
        };
    }

    private boolean sample(PixelArray image, float[] seen) {
        double across = RADIUS * (Math.abs(warp[2]) + Math.abs(warp[4])) + 0.01;
        double down = RADIUS * (Math.abs(warp[3]) + Math.abs(warp[5])) + 0.01;
        if (!(x() > across && y() > down && x() + across < image.width() - 1 && y() + down < image.height() - 1)) {
            return false;
        }
        float stepX = (float) warp[2];
        float stepY = (float) warp[3];
        int i = 0;
        for (int v = -RADIUS; v <= RADIUS; v++) {
            float x = (float) (warp[0] - RADIUS * warp[2] + v * warp[4]);
            float y = (float) (warp[1] - RADIUS * warp[3] + v * warp[5]);
            for (int u = 0; u < SIDE; u++) {
                seen[i++] = image.sample(x + u * stepX, y + u * stepY);
            }
        }
        return true;
    }

    double x() {
        return warp[0];
    }

    double y() {
        return warp[1];
    }

    /** The normalised cross-correlation at the last alignment, up to 1. */
    double correlation() {
        return correlation;
    }

    /** How many times stronger or fainter the corner was at the last alignment. */
    double contrastChange() {
        return Math.max(firstGain / lastGain, lastGain / firstGain);
    }

    /** How many times larger or smaller the corner has become. */
    double scaleChange() {
        double size = Math.sqrt(Math.abs(warp[2] * warp[5] - warp[3] * warp[4]));
        return Math.max(size, 1 / size);
    }
}
