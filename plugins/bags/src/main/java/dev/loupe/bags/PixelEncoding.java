package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import dev.loupe.opencv.Mats;
import java.util.Locale;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * How a raw image of ROS stores its pixels.
 *
 * @param conversion OpenCV's code that makes blue, green and red of them, unless they are that or grey
 */
record PixelEncoding(int depth, int channels, int conversion) {
    private static final int NO_CONVERSION = -1;
    /** {@code image} stands for the message in the error for an unknown encoding. */
    static PixelEncoding named(String encoding, String image) {
        String name = encoding.toLowerCase(Locale.ROOT);
        int depth = name.startsWith("16") || name.endsWith("16") ? CvType.CV_16U : CvType.CV_8U;
        return switch (name.replaceFirst("^(8|16)|(8|16)$", "")) {
            case "mono", "uc1" -> new PixelEncoding(depth, 1, NO_CONVERSION);
            case "bgr", "uc3" -> new PixelEncoding(depth, 3, NO_CONVERSION);
            case "rgb" -> new PixelEncoding(depth, 3, Imgproc.COLOR_RGB2BGR);
            case "bgra", "uc4" -> new PixelEncoding(depth, 4, Imgproc.COLOR_BGRA2BGR);
            case "rgba" -> new PixelEncoding(depth, 4, Imgproc.COLOR_RGBA2BGR);
            case "bayer_rggb" -> new PixelEncoding(depth, 1, Imgproc.COLOR_BayerRGGB2BGR);
            case "bayer_bggr" -> new PixelEncoding(depth, 1, Imgproc.COLOR_BayerBGGR2BGR);
            case "bayer_gbrg" -> new PixelEncoding(depth, 1, Imgproc.COLOR_BayerGBRG2BGR);
            case "bayer_grbg" -> new PixelEncoding(depth, 1, Imgproc.COLOR_BayerGRBG2BGR);

            case "yuv422", "uyvy" -> new PixelEncoding(CvType.CV_8U, 2, Imgproc.COLOR_YUV2BGR_UYVY);
            case "yuv422_yuy2", "yuyv" -> new PixelEncoding(CvType.CV_8U, 2, Imgproc.COLOR_YUV2BGR_YUY2);
            case "nv12" -> new PixelEncoding(CvType.CV_8U, 1, Imgproc.COLOR_YUV2BGR_NV12);
            case "nv21" -> new PixelEncoding(CvType.CV_8U, 1, Imgproc.COLOR_YUV2BGR_NV21);
            default ->
                throw new InputException(image + ": the encoding '" + encoding + "' cannot be read; mono, rgb, bgr,"
                        + " rgba, bgra and bayer with 8 or 16 bits can, as can yuv422, yuv422_yuy2, nv12 and nv21");
        };
    }

    /** OpenCV's, for the pixels as they are stored. */
    int type() {
        return CvType.makeType(depth, channels);
    }

    /** NV12 and NV21 keep their colours in more rows, below the picture. */
    long rows(int height) {
        boolean planar = conversion == Imgproc.COLOR_YUV2BGR_NV12 || conversion == Imgproc.COLOR_YUV2BGR_NV21;
        return planar ? height * 3L / 2 : height;
    }

    /** Grey stays grey. */
    Mat toBgr(Mat stored, Mats mats) {
        return conversion == NO_CONVERSION ? stored : convert(stored, conversion, mats);
    }

    static Mat convert(Mat picture, int code, Mats mats) {
        Mat converted = mats.create();
        Imgproc.cvtColor(picture, converted, code);
        return converted;
    }
}
