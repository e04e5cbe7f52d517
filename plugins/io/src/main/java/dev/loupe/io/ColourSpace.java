package dev.loupe.io;

import dev.loupe.opencv.Mats;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.bytedeco.ffmpeg.global.avutil;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * What a picture's luma and colour differences mean, in FFmpeg's numbers. What is not stated is BT.601 with sRGB's
 * primaries and curve, as FFmpeg takes it.
 */
record ColourSpace(int matrix, int primaries, int transfer, boolean fullRange) {
    /** Reference white in cd/m2, and the peak of HLG's reference display: ITU-R BT.2408. */
    private static final double WHITE = 203;

    private static final double HLG_PEAK = 1000;

    /** Above this share of white, highlights are compressed. */
    private static final double KNEE = 0.8;

    private static final int STEPS = 4095;
    private static final double[] SAME = {1, 0, 0, 0, 1, 0, 0, 0, 1};

    /** Linear sRGB from linear BT.2020: ITU-R BT.2407. */
    private static final double[] FROM_2020 = {
        1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187
    };

    private static final float[] FROM_SRGB = table(v -> v <= 0.04045 ? v / 12.92 : Math.pow((v + 0.055) / 1.055, 2.4));
    private static final float[] TO_SRGB =
            table(v -> 255 * (v <= 0.0031308 ? 12.92 * v : 1.055 * Math.pow(v, 1 / 2.4) - 0.055));
    private static final float[] FROM_HLG =
            table(v -> v <= 0.5 ? v * v / 3 : (Math.exp((v - 0.55991073) / 0.17883277) + 0.28466892) / 12);

    /** HLG's display gamma of 1.2, by the square root of the scene's luminance. */
    private static final float[] HLG_GAIN = table(root -> HLG_PEAK / WHITE * Math.pow(root, 0.4));

    private static final float[] FROM_PQ = table(v -> {
        double root = Math.pow(v, 1 / 78.84375);
        return 10_000
                / WHITE
                * Math.pow(Math.max(0, root - 0.8359375) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578125);
    });

    private static float[] table(DoubleUnaryOperator curve) {
        float[] table = new float[STEPS + 1];
        for (int i = 0; i <= STEPS; i++) {
            table[i] = (float) curve.applyAsDouble((double) i / STEPS);
        }
        return table;
    }

    private static float at(float[] table, double share) {
        return table[(int) (Math.max(0, Math.min(1, share)) * STEPS + 0.5)];
    }

    boolean isHdr() {
        return transfer == avutil.AVCOL_TRC_ARIB_STD_B67 || transfer == avutil.AVCOL_TRC_SMPTE2084;
    }

    private boolean isWide() {
        return primaries == avutil.AVCOL_PRI_BT2020 || (primaries == avutil.AVCOL_PRI_UNSPECIFIED && isHdr());
    }

    /** Rows for blue, green and red from 0 to 255; columns for Y, Cb, Cr and 1. */
    private double[] signalFromBytes() {
        double[] weights = switch (matrix) {
            case avutil.AVCOL_SPC_BT709 -> new double[] {0.2126, 0.0722};
            case avutil.AVCOL_SPC_BT2020_NCL, avutil.AVCOL_SPC_BT2020_CL -> new double[] {0.2627, 0.0593};
            case avutil.AVCOL_SPC_SMPTE240M -> new double[] {0.212, 0.087};
            default -> new double[] {0.299, 0.114};
        };
        double luma = fullRange ? 1 : 255.0 / 219;
        double red = 2 * (1 - weights[0]) * (fullRange ? 1 : 255.0 / 224);
        double blue = 2 * (1 - weights[1]) * (fullRange ? 1 : 255.0 / 224);
        double green = 1 - weights[0] - weights[1];
        double[] m = {luma, blue, 0, 0, luma, -blue * weights[1] / green, -red * weights[0] / green, 0, luma, 0, red, 0
        };
        for (int row = 0; row < 12; row += 4) {
            m[row + 3] = -(fullRange ? 0 : 16) * luma - 128 * (m[row + 1] + m[row + 2]);
        }
        return m;
    }

    /** sRGB's blue, green and red from Y, Cb and Cr on the scale of bytes; those of HDR may be floats. */
    Mat toSrgb(List<Mat> channels, Mats mats) {
        Mat picture = mats.create();
        Core.merge(channels, picture);
        Mat srgb = mats.own(new Mat(picture.size(), CvType.CV_8UC3));
        double[] m = signalFromBytes();
        if (!isHdr() && !isWide()) {
            Mat mixing = mats.own(new Mat(3, 4, CvType.CV_64F));
            mixing.put(0, 0, m);
            Core.transform(picture, srgb, mixing);
            return srgb;
        }
        float[] toLight = transfer == avutil.AVCOL_TRC_SMPTE2084 ? FROM_PQ : (isHdr() ? FROM_HLG : FROM_SRGB);
        byte[] row = new byte[3 * picture.cols()];
        double[] light = new double[3];
        float[] signal = new float[row.length];
        Mat line = mats.create();
        for (int y = 0; y < picture.rows(); y++) {
            mats.own(picture.row(y)).convertTo(line, CvType.CV_32F);
            line.get(0, 0, signal);
            for (int at = 0; at < row.length; at += 3) {
                for (int c = 0; c < 3; c++) {
                    double sum = m[4 * c] * signal[at] + m[4 * c + 1] * signal[at + 1] + m[4 * c + 2] * signal[at + 2];
                    light[2 - c] = at(toLight, (sum + m[4 * c + 3]) / 255);
                }
                show(light[0], light[1], light[2], row, at);
            }
            srgb.put(y, 0, row);
        }
        return srgb;
    }

    private void show(double r, double g, double b, byte[] row, int at) {
        double[] m = isWide() ? FROM_2020 : SAME;
        double gain = transfer == avutil.AVCOL_TRC_ARIB_STD_B67
                ? at(HLG_GAIN, Math.sqrt(0.2627 * r + 0.678 * g + 0.0593 * b))
                : 1;
        double red = m[0] * r + m[1] * g + m[2] * b;
        double green = m[3] * r + m[4] * g + m[5] * b;
        double blue = m[6] * r + m[7] * g + m[8] * b;
        double peak = gain * Math.max(red, Math.max(green, blue));
        if (isHdr() && peak > KNEE) {
            // All three are scaled alike, which keeps the hue.
            double over = (peak - KNEE) / (1 - KNEE);
            gain *= (KNEE + (1 - KNEE) * over / Math.sqrt(1 + over * over)) / peak;
        }
        row[at] = (byte) Math.round(at(TO_SRGB, gain * blue));
        row[at + 1] = (byte) Math.round(at(TO_SRGB, gain * green));
        row[at + 2] = (byte) Math.round(at(TO_SRGB, gain * red));
    }
}
