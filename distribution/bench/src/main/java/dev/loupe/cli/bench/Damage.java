package dev.loupe.cli.bench;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.opencv.Warp;
import java.util.Locale;
import java.util.Random;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** What is done to a frame to make it harder. */
public enum Damage {
    NONE,
    /** An eighth of the light, and a sensor's noise of two grey levels. */
    DARK,
    /** A diagonal streak of a fortieth of the image's width. */
    BLURRED,
    /** Turned by 30 degrees about its centre. */
    ROLLED;

    private static final double ROLL_RADIANS = Math.toRadians(30);

    public Image apply(Frame frame) {
        try (Mats mats = new Mats()) {
            Mat picture = mats.own(Images.view(frame.image(), mats).clone());
            if (this == BLURRED) {
                int length = picture.cols() / 56 | 1;
                Mat streak = mats.own(Mat.eye(length, length, CvType.CV_32F));
                streak.convertTo(streak, CvType.CV_32F, 1.0 / length);
                Imgproc.filter2D(picture, picture, -1, streak);
            } else if (this == ROLLED) {
                Warp back = new Warp(
                        picture.cols(),
                        picture.rows(),
                        16,
                        (x, y, pixel) -> turn(frame.image(), -ROLL_RADIANS, x, y, pixel));
                picture = back.apply(picture, Imgproc.INTER_LINEAR, Core.BORDER_REPLICATE, mats);
            }
            byte[] grey = OpenCv.bytes(picture);
            Random noise = new Random(frame.index());
            for (int i = 0; this == DARK && i < grey.length; i++) {
                grey[i] = (byte) Math.max(0, Math.round(Byte.toUnsignedInt(grey[i]) / 8.0 + 2 * noise.nextGaussian()));
            }
            return Image.of(grey, picture.cols(), picture.rows());
        }
    }

    /** Writes where a place of an image goes. */
    void move(Image image, double x, double y, double[] pixel) {
        turn(image, this == ROLLED ? ROLL_RADIANS : 0, x, y, pixel);
    }

    private static void turn(Image image, double radians, double x, double y, double[] pixel) {
        Vec3 centre = new Vec3((image.width() - 1) / 2.0, (image.height() - 1) / 2.0, 0);
        Vec3 turned = Rotation.exp(new Vec3(0, 0, radians))
                .apply(new Vec3(x, y, 0).minus(centre))
                .plus(centre);
        pixel[0] = turned.x();
        pixel[1] = turned.y();
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
