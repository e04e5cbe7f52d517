package dev.loupe.io;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.function.Supplier;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Fits a picture of another size into the middle of a frame. */
record Letterbox(int width, int height) {
    /** The frame's mask is black beside the picture. */
    Frame fit(Frame frame) {
        try (Mats mats = new Mats()) {
            Mat picture = Images.view(frame.image(), mats);
            Mat mask = fit(mats.own(new Mat(picture.size(), CvType.CV_8U, Scalar.all(255))), mats);
            Imgproc.threshold(mask, mask, 200, 255, Imgproc.THRESH_BINARY);
            Supplier<Photo> colour = frame.colour().orElseThrow();
            return frame.withImage(OpenCv.toImage(fit(picture, mats)))
                    .withMask(OpenCv.toImage(mask))
                    .withColour(() -> {
                        try (Mats own = new Mats()) {
                            return OpenCv.toPhoto(fit(own.own(OpenCv.toMat(colour.get())), own));
                        }
                    });
        }
    }

    private Mat fit(Mat picture, Mats mats) {
        double pitch = Math.max((double) picture.cols() / width, (double) picture.rows() / height);
        Mat smooth = picture;
        if (pitch > 1) {
            smooth = mats.create();
            Imgproc.GaussianBlur(picture, smooth, new Size(), 0.4 * Math.sqrt(pitch * pitch - 1) + 0.01);
        }
        Mat pictureFromFrame = mats.own(new Mat(2, 3, CvType.CV_64F));
        double left = (picture.cols() - 1 - pitch * (width - 1)) / 2;
        double top = (picture.rows() - 1 - pitch * (height - 1)) / 2;
        pictureFromFrame.put(0, 0, pitch, 0, left, 0, pitch, top);
        Mat frame = mats.create();
        int flags = Imgproc.INTER_LINEAR | Imgproc.WARP_INVERSE_MAP;
        Imgproc.warpAffine(smooth, frame, pictureFromFrame, new Size(width, height), flags);
        return frame;
    }
}
