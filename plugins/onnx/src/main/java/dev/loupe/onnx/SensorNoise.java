package dev.loupe.onnx;

import dev.loupe.api.input.Image;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfDouble;
import org.opencv.imgproc.Imgproc;

/** The network scales each image to the same contrast, so in a dim one it takes the sensor's noise for texture. */
final class SensorNoise {
    /** In grey levels. Fine foliage looks like noise too, but has more contrast. */
    private static final double MAX_DIM_CONTRAST = 16;

    /** Noise up to this share of the image's standard deviation does no harm. */
    private static final double MAX_NOISE_SHARE = 0.15;

    private SensorNoise() {}

    /** By Immerkær's estimate: second differences along both axes leave little but the noise, times six. */
    static boolean drowns(Image image) {
        try (Mats mats = new Mats()) {
            Mat grey = Images.view(image, mats);
            MatOfDouble deviation = mats.own(new MatOfDouble());
            Core.meanStdDev(grey, mats.own(new MatOfDouble()), deviation);
            double contrast = deviation.get(0, 0)[0];
            if (contrast > MAX_DIM_CONTRAST) {
                return false;
            }
            Mat differences = mats.create();
            Imgproc.Sobel(grey, differences, CvType.CV_16S, 2, 2);
            return Math.sqrt(Math.PI / 2) * Core.norm(differences, Core.NORM_L1) / (6.0 * grey.total())
                    > MAX_NOISE_SHARE * contrast;
        }
    }
}
