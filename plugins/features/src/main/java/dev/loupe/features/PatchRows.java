package dev.loupe.features;

import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.features2d.Feature2D;

/** Has one of OpenCV's binary descriptors describe any detector's keypoints, whatever their scales and places. */
final class PatchRows {
    private static final int ORIENTATION_RADIUS = 15;

    private PatchRows() {}

    /**
     * OpenCV drops keypoints near the border and reorders scales, so it gets one padded scale at a time.
     *
     * @param padding what the descriptor needs round a keypoint, in pixels
     * @param diameter of a patch, as the descriptor takes it
     * @param oriented whether to turn each patch to its centre of brightness
     */
    static Descriptors describe(
            Feature2D descriptor, Image image, Keypoints keypoints, int padding, double diameter, boolean oriented) {
        int length = (descriptor.descriptorSize() + Long.BYTES - 1) / Long.BYTES;
        long[] words = new long[length * keypoints.size()];
        try (Mats mats = new Mats()) {
            for (ScaleGroup group : ScaleGroup.of(image, keypoints, padding, mats)) {
                Mat rows = mats.create();
                mats.keep(descriptor)
                        .compute(group.padded(), mats.own(place(group, keypoints, padding, diameter, oriented)), rows);
                if (rows.rows() != group.members().length) {
                    throw new IllegalStateException(
                            "OpenCV described " + rows.rows() + " of " + group.members().length + " keypoints");
                }
                byte[] bytes = OpenCv.bytes(rows);
                for (int b = 0; b < bytes.length; b++) {
                    int inRow = b % rows.cols();
                    words[length * group.members()[b / rows.cols()] + inRow / Long.BYTES] |=
                            (bytes[b] & 0xFFL) << (Byte.SIZE * (inRow % Long.BYTES));
                }
            }
        }
        return Descriptors.ofBits(words, length);
    }

    private static MatOfKeyPoint place(
            ScaleGroup group, Keypoints keypoints, int padding, double diameter, boolean oriented) {
        byte[] pixels = OpenCv.bytes(group.padded());
        int stride = group.padded().cols();
        Corners placed = new Corners(group.members().length);
        for (int n = 0; n < group.members().length; n++) {
            int x = group.reduction().column(keypoints.x(group.members()[n])) + padding;
            int y = group.reduction().row(keypoints.y(group.members()[n])) + padding;
            placed.set(n, x, y, diameter, oriented ? degreesToBrightness(pixels, y * stride + x, stride) : 0);
            placed.setLabel(n, 0);
        }
        return placed.toMat();
    }

    private static float degreesToBrightness(byte[] pixels, int centre, int stride) {
        int momentX = 0;
        int momentY = 0;
        for (int y = -ORIENTATION_RADIUS; y <= ORIENTATION_RADIUS; y++) {
            int reach = (int) Math.sqrt(ORIENTATION_RADIUS * ORIENTATION_RADIUS - y * y);
            for (int x = -reach; x <= reach; x++) {
                int grey = pixels[centre + y * stride + x] & 0xFF;
                momentX += x * grey;
                momentY += y * grey;
            }
        }
        return (float) (Math.toDegrees(Math.atan2(momentY, momentX)) + 360) % 360;
    }
}
